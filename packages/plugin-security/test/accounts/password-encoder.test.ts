import crypto from 'node:crypto';
import { PasswordEncoder } from 'sangreal/security';
import { DEFAULT_SETTINGS } from '../../src/settings';

const encoder = new PasswordEncoder({ cost: 4, blockSize: 8, parallelism: 1 });

describe('password hashes', () => {
  it('reads the stored format, here with a test vector of RFC 7914', async () => {
    const key = Buffer.from('7023bdcb3afd7348461c06cd81fd38ebfda8fbba904f8e3ea9b543f6545da1f2', 'hex');
    const stored = `$scrypt$ln=14,r=8,p=1$U29kaXVtQ2hsb3JpZGU$${key.toString('base64').replace('=', '')}`;

    expect([await encoder.matches('pleaseletmein', stored), await encoder.matches('please', stored)]).toEqual([
      true,
      false,
    ]);
    expect(encoder.isOutdated(stored)).toBe(true);
  });

  it('writes its parameters, and a new salt each time', async () => {
    expect(await new PasswordEncoder(DEFAULT_SETTINGS.password).hash('a')).toMatch(
      /^\$scrypt\$ln=15,r=8,p=3\$[\w+/]{22}\$[\w+/]{43}$/,
    );
    expect(await encoder.hash('a')).not.toBe(await encoder.hash('a'));
    expect(encoder.isOutdated(await encoder.hash('a'))).toBe(false);
  });

  it('counts every character, however an accent was typed', async () => {
    const long = 'x'.repeat(199);
    expect(await encoder.matches('caf\u00e9', await encoder.hash('cafe\u0301'))).toBe(true);
    expect(await encoder.matches(`${long}a`, await encoder.hash(`${long}b`))).toBe(false);
  });

  it.each([
    null,
    '',
    'secret',
    '$scrypt$ln=4,r=8,p=1$AAAAAAAAAAA$',
    `$scrypt$ln=40,r=8,p=1$AAAAAAAAAAA$${'A'.repeat(43)}`,
  ])('matches nothing with %j, after the usual work', async (hash) => {
    const scrypt = jest.spyOn(crypto, 'scrypt');
    expect(await encoder.matches('secret', hash)).toBe(false);
    expect(scrypt.mock.calls.map((call) => call[3].N)).toEqual([16]);
    scrypt.mockRestore();
  });
});
