import { text } from 'node:stream/consumers';
import SMTPConnection from 'nodemailer/lib/smtp-connection';
import { SMTPServer } from 'smtp-server';
import { certificate } from '../../certificate.js';
import { LOOPBACK } from '../../fixtures.ts';
import { serve } from '../service.ts';
import { clientOf, type ServerStack } from './stack.ts';

/** The ask is the mail, and the answer the text of the reply to it, each in base64. */
export function smtp(start: 'STARTTLS' | 'implicit TLS'): ServerStack {
  const secure = start === 'implicit TLS';
  return {
    name: `smtp-server with ${start}`,
    create() {
      const mail = new SMTPServer({
        ...certificate,
        secure,
        authOptional: true,
        disableReverseLookup: true,
        onData(stream, session, done) {
          if (!session.secure) return done(new Error('The mail came without TLS'));
          text(stream)
            .then((body) => serve(Buffer.from(body, 'base64'), session))
            .then((answer) => done(null, answer.toString('base64')), done);
        },
      });
      return mail.on('error', () => {}).server;
    },
    connect(port) {
      const tls = { ca: certificate.cert };
      const client = new SMTPConnection({ host: LOOPBACK, port, secure, requireTLS: true, tls });
      const ready = new Promise((resolve, reject) => client.on('error', reject).connect(resolve));
      ready.catch(() => {});
      const send = async (message: Buffer): Promise<Buffer> => {
        await ready;
        const mail = message.toString('base64').replace(/.{76}/g, '$&\r\n');
        return new Promise((resolve, reject) => {
          client.send({ from: 'a@example.test', to: 'b@example.test' }, mail, (error, info) =>
            error ? reject(error) : resolve(Buffer.from(info!.response!.slice(4), 'base64')),
          );
        });
      };
      return clientOf(send, () => client.close());
    },
  };
}
