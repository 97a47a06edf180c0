// Plain JavaScript, as the soak test uses it too.
import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';

const hex = (digits) => Buffer.from(digits, 'hex');

/** One DER value, of less than 64 KiB. */
function der(tag, ...parts) {
  const { length } = Buffer.concat(parts);
  const size =
    length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length];
  return Buffer.concat([Buffer.from([tag, ...size]), ...parts]);
}

const sequence = (...parts) => der(0x30, ...parts);
const oid = (digits) => der(0x06, hex(digits));

function selfSign() {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const localhost = Buffer.from('localhost');
  const ecdsaWithSha256 = sequence(oid('2a8648ce3d040302'));
  const commonName = sequence(der(0x31, sequence(oid('550403'), der(0x0c, localhost))));
  const validity = ['200101000000Z', '491231235959Z'].map((time) => der(0x17, Buffer.from(time)));
  const altNames = sequence(der(0x82, localhost), der(0x87, hex('7f000001')));
  const body = sequence(
    der(0xa0, der(0x02, hex('02'))), // Version 3.
    der(0x02, hex('01')), // The serial number.
    ecdsaWithSha256,
    commonName,
    sequence(...validity),
    commonName,
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, sequence(sequence(oid('551d11'), der(0x04, altNames)))),
  );
  const signature = der(0x03, hex('00'), sign('sha256', body, privateKey));
  return {
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
    cert: new X509Certificate(sequence(body, ecdsaWithSha256, signature)).toString(),
  };
}

/** For localhost and 127.0.0.1, made afresh so that no key is committed. Clients trust `cert`. */
export const certificate = selfSign();
