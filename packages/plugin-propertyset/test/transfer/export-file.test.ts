import { readExport, writeExport } from '../../src/transfer/export-file';

const STREET = { entityName: 'Address', entityId: 1, key: 'Street', type: 'string', value: 'Königstraße 🍕' };
const fileOf = (...properties) => JSON.stringify({ format: 1, properties }, null, 2);
const read = (content: string | Buffer) => readExport(Buffer.from(content), 'in.json');

describe('an export of properties', () => {
  const text = fileOf(STREET);

  it.each([
    ['with a byte-order mark and CRLF', Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['as UTF-16LE', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['as UTF-16BE without a mark', Buffer.from(text, 'utf16le').swap16()],
  ])('is read %s', (_, bytes) => {
    expect(JSON.parse(writeExport(read(bytes))).properties).toEqual([STREET]);
  });

  it.each(['2024-03-10T02:30Z', '2024-03-10 02:30:00.000Z', '2024-03-10T03:30:00+0100'])(
    'reads the date %s',
    (value) => {
      expect(writeExport(read(fileOf({ ...STREET, type: 'date', value })))).toContain('"2024-03-10T02:30:00.000Z"');
    },
  );

  it.each([
    [Buffer.from(text.replace('🍕', ''), 'latin1'), 'in.json is neither UTF-8 nor UTF-16. Save it as UTF-8.'],
    [text.replace('"key"', 'key'), 'in.json is not valid JSON at line 7'],
    ['[]', 'is not an export of properties'],
    ['{ "format": 2, "properties": [] }', 'has the format 2'],
    [fileOf(STREET, { ...STREET, entityId: '1' }), 'Property 2: It repeats the entity and key of property 1.'],
    [fileOf({ ...STREET, value: undefined }), '"value" is missing'],
    [fileOf({ ...STREET, valeu: 1 }), 'no member "valeu"'],
    [fileOf({ ...STREET, entityId: 2 ** 60 }), 'cannot be the id of Address'],
    [fileOf({ ...STREET, type: 'str' }), "There is no type 'str'"],
    [fileOf({ ...STREET, type: 'long', value: 2 ** 60 }), 'LONG takes'],
    [fileOf({ ...STREET, type: 'data', value: 'not base64!' }), 'Write bytes as Base64'],
    [fileOf({ ...STREET, type: 'date', value: '2024-02-30' }), 'Write a date'],
    [fileOf({ ...STREET, type: 'date', value: '2024-02-03T10:00' }), 'with its zone'],
    [fileOf({ ...STREET, type: 'object', value: undefined, javaSerialized: 'e30=' }), 'OBJECT takes'],
  ])('is refused when it is wrong (%#)', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});
