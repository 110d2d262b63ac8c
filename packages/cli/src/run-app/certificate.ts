import { generateKeyPairSync, randomBytes, X509Certificate } from 'node:crypto';
import fs from 'node:fs';
import { isIP } from 'node:net';
import path from 'node:path';
import forge from 'node-forge';

export interface KeyPair {
  readonly key: string;
  readonly cert: string;
}

const DAY = 24 * 60 * 60 * 1000;
const LOOPBACK = ['localhost', '127.0.0.1', '::1'];

/** A self-signed certificate for development. It is kept, so that a browser has to accept it only once. */
export function developmentCertificate(root: string, host: string | undefined): KeyPair {
  const folder = path.join(root, '.sangreal', 'https');
  const files = { key: path.join(folder, 'key.pem'), cert: path.join(folder, 'certificate.pem') };
  const hosts = [...new Set([...LOOPBACK, ...(host ? [host] : [])])];

  const kept = read(files, hosts);
  if (kept) return kept;

  const pair = selfSign(hosts);
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(files.key, pair.key, { mode: 0o600 });
  fs.writeFileSync(files.cert, pair.cert);
  return pair;
}

function read(files: KeyPair, hosts: string[]): KeyPair | undefined {
  try {
    const pair = { key: fs.readFileSync(files.key, 'utf8'), cert: fs.readFileSync(files.cert, 'utf8') };
    const certificate = new X509Certificate(pair.cert);
    const covers = hosts.every((host) => (isIP(host) ? certificate.checkIP(host) : certificate.checkHost(host)));
    return covers && Date.parse(certificate.validTo) > Date.now() + DAY ? pair : undefined;
  } catch {
    // Missing or damaged: either way a new one is made.
    return undefined;
  }
}

// Node makes keys but not certificates.
function selfSign(hosts: string[]): KeyPair {
  const { privateKey, publicKey } = generateKeyPairSync('rsa', {
    modulusLength: 2048,
    publicKeyEncoding: { type: 'spki', format: 'pem' },
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  });

  const certificate = forge.pki.createCertificate();
  const name = [{ name: 'commonName', value: 'Sangreal development' }];
  certificate.publicKey = forge.pki.publicKeyFromPem(publicKey);
  // The leading byte keeps the number positive.
  certificate.serialNumber = `01${randomBytes(15).toString('hex')}`;
  certificate.validity.notBefore = new Date(Date.now() - DAY);
  certificate.validity.notAfter = new Date(Date.now() + 365 * DAY);
  certificate.setSubject(name);
  certificate.setIssuer(name);
  certificate.setExtensions([
    { name: 'extKeyUsage', serverAuth: true },
    {
      name: 'subjectAltName',
      altNames: hosts.map((host) => (isIP(host) ? { type: 7, ip: host } : { type: 2, value: host })),
    },
  ]);

  certificate.sign(forge.pki.privateKeyFromPem(privateKey), forge.md.sha256.create());
  return { key: privateKey, cert: forge.pki.certificateToPem(certificate) };
}
