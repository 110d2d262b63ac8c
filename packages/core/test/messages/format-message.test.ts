import { formatDatePattern, formatNumberPattern, MessageSource, parsePattern } from '@sangreal/core';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';

const messages = new MessageSource(() => [], { defaultLocale: 'en', timeZone: 'America/Los_Angeles' });
const format = (pattern: string, args: any, locale = 'en') =>
  messages.getMessage([], args, { default: pattern, locale }).replace(/[\u00A0\u202F]/g, ' ');

const INSTANT = new Date('2024-03-05T04:07:09.012Z');
const CHOICE = '{0,choice,0#no songs|1#one song|1<{0,number,integer} songs}';
const PLURAL = '{0,plural,=0 {nothing} one {# A} few {# B} other {# C}}';

describe('a message', () => {
  it.each<[string, unknown, string, string?]>([
    ['{1} by {0}', ['Ann', 'Blue'], 'Blue by Ann'],
    ['{name} {constructor}', { name: 'Ann' }, 'Ann {constructor}'],
    ['{0} and {1}', ['{1}'], '{1} and {1}'],
    ['{0}|{1}', [null, ['a', 1]], '|a, 1'],
    ["It''s {0}, isn't it", ['so'], "It's so, isn't it"],
    ["'{0}' and ''{0}''", ['x'], "{0} and 'x'"],
    ["l'{0}", ['album'], "l'album"],
    ["l'{0} n'existe pas", ['album'], "l'album n'existe pas"],
    ['a { b: c } d', [], 'a { b: c } d'],
    ['{0} {1}', [1971, 1.5], '1971 1,5', 'de'],
    ['{0,number}', [1234.5], '1.234,5', 'de'],
    ['{0,number}', [0.1 + 0.2], '0.3'],
    ['{0,number}', [new Decimal('12345678901234567890.12')], '12,345,678,901,234,567,890.12'],
    ['{0,number,integer} {1,number,percent}', [1234.6, 0.25], '1,235 25%'],
    ['{0,number,currency} {0,number,currency/EUR}', [9.5], '9,50 9,50 €', 'de'],
    ['{0,number,$#,##0.00}', [-1234.5], '-$1,234.50'],
    ['{0,date}', [INSTANT], 'Mar 4, 2024'],
    ['{0,date,long}', ['2024-03-05'], '5. März 2024', 'de'],
    ['{0,time,short}', [INSTANT], '8:07 PM'],
    ["{0,date,yyyy-MM-dd 'at' HH:mm}", [INSTANT], '2024-03-04 at 20:07'],
    ['{0,date} {0,number}', ['soon'], 'soon soon'],
    [CHOICE, [-1], 'no songs'],
    [CHOICE, [1], 'one song'],
    [CHOICE, [1200], '1,200 songs'],
    [PLURAL, [0], 'nothing'],
    [PLURAL, [1], '1 A'],
    [PLURAL, [22], '22 B', 'pl'],
    [PLURAL, [1200], '1,200 C'],
    ['{0,selectordinal,one {#st} two {#nd} other {#th}}', [22], '22nd'],
    ['{0,select,cd {a disc #} other {a file}}', ['cd'], 'a disc #'],
  ])('%s with %p', (...[pattern, args, expected, locale]) => {
    expect(format(pattern, args, locale)).toBe(expected);
  });

  it.each([
    ['Hello {0', 'is never closed'],
    ['{0,money}', '"money" is not number'],
    ['{0,choice,none}', 'starts with a limit'],
    ['{0,plural,one {a}}', 'needs the case "other'],
  ])('%s is malformed', (pattern, problem) => {
    expect(() => parsePattern(pattern)).toThrow(problem);
  });

  it('either formats or is reported with a code, whatever its text', () => {
    const units = fc.constantFrom(..."{ } {0 {0, ' | # , 1# other number date choice, plural, x".split(' '));
    const property = fc.property(fc.string({ unit: units }), fc.constantFrom(1, INSTANT, 'a'), (text, value) => {
      try {
        messages.addMessages({ random: text });
        messages.getMessage('random', [value]);
      } catch (error) {
        expect(error).toMatchObject({ code: 'E_INVALID_MESSAGE' });
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

it.each([
  ["yyyy-MM-dd'T'HH:mm:ss.SSSXXX", 'en', 'Asia/Kolkata', '2024-03-05T09:37:09.012+05:30'],
  ["EEE, d MMM yy h 'o''clock' a z Z", 'en', 'America/New_York', "Mon, 4 Mar 24 11 o'clock PM EST -0500"],
  ['EEEE d MMMM X', 'fr', 'UTC', 'mardi 5 mars Z'],
])('the date pattern %s', (pattern, locale, zone, expected) => {
  expect(formatDatePattern(INSTANT, pattern, locale, zone)).toBe(expected);
});

it.each([
  ['000', 7, '007'],
  ['0.#%', 0.1234, '12.3%'],
  ["'#'0", 1234, '#1234'],
])('the number pattern %s', (pattern, value, expected) => {
  expect(formatNumberPattern(value, pattern, 'en')).toBe(expected);
});
