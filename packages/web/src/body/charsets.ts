import { isUtf8 } from 'node:buffer';
import { HttpError, malformed } from '../http/http-error';

// UTF-32's little-endian mark starts with UTF-16's, so it comes first.
const MARKS: [charset: string, mark: Buffer][] = [
  ['utf-8', Buffer.of(0xef, 0xbb, 0xbf)],
  ['utf-32le', Buffer.of(0xff, 0xfe, 0, 0)],
  ['utf-32be', Buffer.of(0, 0, 0xfe, 0xff)],
  ['utf-16le', Buffer.of(0xff, 0xfe)],
  ['utf-16be', Buffer.of(0xfe, 0xff)],
];

const XML_DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/;

/** The charset that a `Content-Type` header names, in lower case. */
export function charsetOf(contentType: string | undefined): string | undefined {
  return contentType && /;\s*charset\s*=\s*["']?([^"';\s]+)/i.exec(contentType)?.[1]?.toLowerCase();
}

export function isUtf8Name(charset: string): boolean {
  return charset === 'utf-8' || charset === 'utf8';
}

/** A body's text. Its byte-order mark decides, else the header's charset, else its XML declaration, else UTF-8. */
export function decodeBody(bytes: Buffer, contentType: string | undefined): string {
  const first = bytes[0] ?? 0;
  const marked = first === 0 || first >= 0xef ? MARKS.find(([, mark]) => startsWith(bytes, mark)) : undefined;
  if (marked) return decodeAs(bytes.subarray(marked[1].length), marked[0]);

  return decodeAs(bytes, charsetOf(contentType) ?? sniffCharset(bytes) ?? 'utf-8');
}

export function decodeAs(bytes: Buffer, charset: string): string {
  if (isUtf8Name(charset)) {
    if (isUtf8(bytes)) return bytes.toString();
    throw malformed('The body is not valid UTF-8. Name its charset in the Content-Type header.');
  }

  // Loaded here, because nearly every body is UTF-8.
  const iconv = require('iconv-lite') as typeof import('iconv-lite');
  if (!iconv.encodingExists(charset) || /^(base64|hex|binary|_)/.test(charset)) {
    throw new HttpError(415, `The charset "${charset.slice(0, 40)}" is not supported.`);
  }

  // As in browsers, ISO-8859-1 means its superset, where the euro sign and curly quotes live.
  const text = iconv.decode(bytes, /^(iso-?8859-1|latin-?1)$/.test(charset) ? 'windows-1252' : charset);
  const isBroken = /^utf-?(16|32)/.test(charset) ? bytes.length % 2 !== 0 : text.includes('\uFFFD');
  if (isBroken) throw malformed(`The body is not valid ${charset}.`);
  return text;
}

function sniffCharset(bytes: Buffer): string | undefined {
  // JSON and XML start with an ASCII character, whose zero bytes give a wide encoding away.
  if (bytes.length >= 4 && bytes[0] === 0 && bytes[2] === 0) return bytes[1] === 0 ? 'utf-32be' : 'utf-16be';
  if (bytes.length >= 4 && bytes[1] === 0 && bytes[3] === 0) return bytes[2] === 0 ? 'utf-32le' : 'utf-16le';
  if (bytes[0] === 0x7b) return undefined;

  // A declaration that can be read byte by byte is not in the wide encoding that it may claim.
  const declared = XML_DECLARATION.exec(bytes.toString('latin1', 0, 200))?.[1]?.toLowerCase();
  return declared && /^utf-?(16|32)/.test(declared) ? undefined : declared;
}

function startsWith(bytes: Buffer, mark: Buffer): boolean {
  return mark.equals(bytes.subarray(0, mark.length));
}
