import { createPrivateKey, X509Certificate } from 'node:crypto';
import { temporaryFolder, writeFiles } from '@sangreal/test-support';
import { developmentCertificate } from '../../src/run-app/certificate';

describe('developmentCertificate', () => {
  it('is kept until it is damaged or another host is asked for', () => {
    const root = temporaryFolder();
    const first = developmentCertificate(root, undefined);
    expect(new X509Certificate(first.cert).checkPrivateKey(createPrivateKey(first.key))).toBe(true);
    expect(developmentCertificate(root, '::1')).toEqual(first);

    const second = developmentCertificate(root, 'shop.test');
    expect(new X509Certificate(second.cert).checkHost('shop.test')).toBe('shop.test');

    writeFiles(root, { '.sangreal/https/certificate.pem': 'cut short' });
    expect(new X509Certificate(developmentCertificate(root, undefined).cert).checkIP('127.0.0.1')).toBe('127.0.0.1');
  });
});
