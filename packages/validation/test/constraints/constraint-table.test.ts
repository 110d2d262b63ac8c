import { Command, Decimal, declareProperty, POLICY, Property, Validateable } from '@sangreal/validation';
import { check, codes, inLocale } from '../support/fixtures';

function classWith(options: object) {
  class Album extends Validateable {
    static override [POLICY] = { isUnique: async (album: any) => album.title !== 'taken' };
  }
  declareProperty(Album.prototype, 'title', { options: { type: 'string', ...options } });
  return Album;
}

const int = { type: 'int' };

// The options, a value that passes, one that fails, and its code, default key and message.
const CASES: [object, unknown, unknown, string, string, string][] = [
  [{}, 'a', null, 'nullable', 'null', 'is required'],
  [{}, 'a', ' \t', 'blank', 'blank', 'cannot be blank'],
  [{ nullable: true, blank: false }, null, '', 'blank', 'blank', 'cannot be blank'],
  [{ email: true }, 'a+b@example.com', 'a@b', 'email.invalid', 'invalid.email', 'must be an email address'],
  [{ url: true }, 'http://localhost:8080/a', 'example.com', 'url.invalid', 'invalid.url', 'must be a web address'],
  [{ url: true }, 'https://example.com', 'javascript://a/%0Ab()', 'url.invalid', 'invalid.url', 'must be a web'],
  [
    { creditCard: true },
    '4111111111111111',
    '4111111111111112',
    'creditCard.invalid',
    'invalid.creditCard',
    'must be a credit',
  ],
  [{ matches: /a|ab/g }, 'ab', 'abc', 'matches.invalid', 'doesnt.match', 'is not in the right format'],
  [{ matches: /^\d+$/m }, '12', '12\nx', 'matches.invalid', 'doesnt.match', 'is not in'],
  [{ matches: '\\d+' }, '12', 'x12', 'matches.invalid', 'doesnt.match', 'is not in'],
  [{ inList: ['a', 'b'] }, 'b', 'B', 'not.inList', 'not.inlist', 'must be one of: a, b'],
  [{ type: ['int'], inList: [1, 2] }, [2, 1], [1, 3], 'not.inList', 'not.inlist', 'must be one of: 1, 2'],
  [{ type: 'decimal', notEqual: 0 }, 1, new Decimal('0.00'), 'notEqual', 'not.equal', 'cannot be 0'],
  [{ ...int, min: 1 }, 1, 0, 'min.notmet', 'invalid.min', 'must be at least 1'],
  [{ type: 'decimal', max: '9.5' }, '9.5', '10', 'max.exceeded', 'invalid.max', 'must be at most 9.5'],
  [
    { type: 'bigint', max: 2n ** 53n },
    2n ** 53n,
    2n ** 53n + 1n,
    'max.exceeded',
    'invalid.max',
    'must be at most 9007199254740992',
  ],
  [
    { type: 'date', min: '2024-01-01' },
    '2024-01-01',
    '2023-12-31',
    'min.notmet',
    'invalid.min',
    'must be at least 2024-01-01',
  ],
  [
    { type: 'datetime', max: new Date(0) },
    new Date(0),
    new Date(1),
    'max.exceeded',
    'invalid.max',
    'must be at most Jan 1, 1970',
  ],
  [{ ...int, range: [1900, 2100] }, 1900, 1899, 'range.toosmall', 'invalid.range', 'must be between 1900 and 2100'],
  [{ ...int, range: [1900, 2100] }, 2100, 2101, 'range.toobig', 'invalid.range', 'must be between 1900 and 2100'],
  [{ type: ['int'], minSize: 1 }, [1], [], 'minSize.notmet', 'invalid.min.size', 'must have at least 1 item'],
  [{ maxSize: 2 }, '🍕🍕', '❤️❤️', 'maxSize.exceeded', 'invalid.max.size', 'must have at most 2 characters'],
  [{ size: [2, 3] }, 'ab', 'a', 'size.toosmall', 'invalid.size', 'must have between 2 and 3 characters'],
  [
    { type: 'binary', size: [0, 1] },
    Buffer.alloc(1),
    Buffer.alloc(2),
    'size.toobig',
    'invalid.size',
    'must have between 0 and 1 byte',
  ],
  [{ unique: true }, 'free', 'taken', 'unique', 'not.unique', 'is already taken'],
  [{ validator: (title: string) => title === 'a' }, 'a', 'b', 'validator.invalid', 'invalid.validator', 'is not valid'],
  [int, 1, 1.5, 'typeMismatch', 'typeMismatch', 'must be a whole number'],
  [{ email: true }, 'a@example.com', '\uD800@example.com', 'typeMismatch', 'typeMismatch', 'is not valid'],
];

describe.each(CASES)('%p', (options, good, bad, code, key, message) => {
  it(`gives ${code}, with a message in each language`, async () => {
    const Album = classWith(options);
    expect(await check(Album, { title: good })).toEqual([]);
    expect(await check(Album, { title: good })).toEqual([]);

    const album = Object.assign(new Album(), { title: bad });
    await album.validate();
    const error = album.errors.getFieldError('title')!;

    expect(codes(album)).toEqual([`title:${code}`]);
    expect(error.codes.at(-1)).toBe(`default.${key}.message`);
    expect(error.message).toContain(`Title ${message}`);

    const texts = new Set<string>();
    for (const locale of ['en', 'es', 'de', 'fr']) texts.add(await inLocale(locale, () => error.message));
    expect([...texts].filter((text) => text.includes('Title') && !/[{}#]/.test(text))).toHaveLength(4);
  });
});

describe('the checks of one field', () => {
  it('all report, in the order of their declaration', async () => {
    expect(await check(classWith({ minSize: 5, email: true }), { title: 'a' })).toEqual([
      'title:minSize.notmet',
      'title:email.invalid',
    ]);
    expect((await check(classWith({ email: true, minSize: 5 }), { title: 'a' }))[0]).toBe('title:email.invalid');
  });

  it('end at nullable, blank and typeMismatch', async () => {
    const Album = classWith({ minSize: 5, validator: () => false });
    const results = await Promise.all([null, '', 5].map((title) => check(Album, { title })));
    expect(results).toEqual([['title:nullable'], ['title:blank'], ['title:typeMismatch']]);
  });

  it('are only the validator for a null or blank that is allowed', async () => {
    const Album = classWith({ nullable: true, email: true, minSize: 5, validator: () => 'mine' });
    expect([await check(Album, {}), await check(Album, { title: '' })]).toEqual([['title:mine'], ['title:mine']]);
    expect(await check(classWith({ blank: true, email: true }), { title: '' })).toEqual([]);
  });
});

describe('a validator', () => {
  it('sees the object, may wait, and may return a code with arguments', async () => {
    class SignUpCommand extends Command {
      @Property() name!: string;
      @Property({ validator: async (again, { name }) => again === name || ['differs', name] }) again!: string;
    }
    const command = SignUpCommand.bind({ name: 'a', again: 'b' });
    await command.validate();

    expect(command.errors.getFieldError()).toMatchObject({
      code: 'differs',
      constraint: 'validator',
      rejectedValue: 'b',
    });
    expect(command.errors.getFieldError()?.arguments.map(String)).toEqual(['Again', 'Sign Up Command', 'b', 'a']);
  });

  it('passes by returning nothing, and is not caught when it throws', async () => {
    expect(await check(classWith({ validator() {} }), { title: 'a' })).toEqual([]);
    await expect(check(classWith({ validator: () => JSON.parse('') }), { title: 'a' })).rejects.toThrow('JSON');
  });
});

it.each([
  ['decimal', '1.005', '1.01'],
  ['decimal', '-1.005', '-1.01'],
  ['decimal', '-0.001', '0'],
  ['float', 1.005, '1.01'],
  ['decimal', '9.994', '9.99'],
])('scale rounds the %s %p half up, before the limits are checked', async (type, title, expected) => {
  const album = Object.assign(new (classWith({ type, max: 9.99, scale: 2 }))(), { title });
  expect([await album.validate(), JSON.stringify(album.title).replaceAll('"', '')]).toEqual([true, expected]);
});
