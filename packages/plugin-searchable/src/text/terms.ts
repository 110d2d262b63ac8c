// Each database has its own ideas of words, case, accents, stop words and the shortest word. So words are found here,
// and stored as terms of small ASCII letters and digits, which all three leave alone.

/** Goes up when the same text gives other terms or weights, so that stored ones are made again. */
export const TERMS_VERSION = 1;

/** MariaDB indexes no word of more than 84 characters. */
const LONGEST_TERM = 80;

/** Makes each term long enough for MariaDB, and unlike any stop word. */
const LEAD = 'zq';

/** Letters that Unicode does not take apart. */
const FOLDED: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ς: 'σ',
};
const FOLDABLE = new RegExp(`[${Object.keys(FOLDED).join('')}]`, 'g');

/** Latin, Greek and Cyrillic accents, Hebrew and Arabic vowel signs, and what cannot be seen, such as a soft hyphen. */
const IGNORED = /[\u0300-\u036f]|[\u0591-\u05bd]|[\u064b-\u065f]|(?!\u200b)\p{Default_Ignorable_Code_Point}/gu;

/** These scripts put no spaces between words, so each character stands for one. */
const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}]`;
const WORD = new RegExp(String.raw`${UNSPACED}\p{M}{0,9}|(?:(?!${UNSPACED})[\p{L}\p{N}\p{M}]){1,1000}`, 'gu');

/** The terms of a text, in order. A word that begins another gives a term that begins the other's. */
export function termsOf(text: string): string[] {
  const folded = text
    .normalize('NFKD')
    .toUpperCase()
    .toLowerCase()
    .replace(IGNORED, '')
    .replace(FOLDABLE, (letter) => FOLDED[letter] as string);

  return (folded.match(WORD) ?? []).map(encode);
}

function encode(word: string): string {
  const escape = (character: string): string =>
    `z${(character.codePointAt(0) as number).toString(36).padStart(4, '0')}`;
  return (LEAD + word.replace(/[^a-y0-9]/gu, escape)).slice(0, LONGEST_TERM);
}
