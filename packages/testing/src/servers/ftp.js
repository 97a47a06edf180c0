// A real FTP server and client, for STARTTLS.
export { Client as FtpClient } from 'basic-ftp';
export { FtpSrv } from 'ftp-srv';
