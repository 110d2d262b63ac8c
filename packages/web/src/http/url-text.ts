import { malformed } from './http-error';

const PLAIN = /^[\w.~-]*$/;
const LONE_SURROGATE = /\p{Surrogate}/gu;

/** Undoes percent-escapes, once. A broken escape or a NUL is the client's mistake. */
export function decodeComponent(text: string): string {
  if (!text.includes('%')) return refuseNul(text);

  let decoded: string;
  try {
    decoded = decodeURIComponent(text);
  } catch {
    throw malformed('The request has a percent-escape that is broken, or is not UTF-8.');
  }
  return refuseNul(decoded);
}

// PostgreSQL refuses NUL even in a search, and file systems end a name there.
export function refuseNul(text: string): string {
  if (text.includes('\0')) throw malformed('The request has a NUL character.');
  return text;
}

export function encodeComponent(text: string): string {
  return PLAIN.test(text) ? text : encodeURIComponent(text.replace(LONE_SURROGATE, '\uFFFD'));
}

/** Escapes what a URL may not hold, line breaks included, and leaves its structure and its escapes alone. */
export function encodeUrl(url: string): string {
  return url.replace(/[^\w!#$%&'()*+,./:;=?@[\]~-]+|%(?![\da-f]{2})/gi, encodeComponent);
}

/** The percent-escape of an ASCII character, even one that needs none. */
export function escapeCharacter(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}
