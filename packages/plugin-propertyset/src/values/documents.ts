import { isUtf8 } from 'node:buffer';

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\f': '\\f' };

/** What is wrong with an XML document, if anything. No entity is expanded. */
export function xmlProblem(text: string): string | undefined {
  const { SaxesParser } = require('saxes') as typeof import('saxes');
  const parser = new SaxesParser();

  parser.on('doctype', (doctype) => {
    for (const [, name = ''] of doctype.matchAll(/<!ENTITY\s+([^\s%]+)/g)) parser.ENTITIES[name] = '';
  });
  try {
    parser.write(text).close();
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** As Java's `Properties.store` writes it: ASCII, with everything else escaped. */
export function writeProperties(record: Readonly<Record<string, string>>): string {
  const escape = (text: string, special: RegExp): string =>
    text
      .replace(special, '\\$&')
      .replace(/[^ -~]/g, (unit) => ESCAPES[unit] ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

  const lines = Object.entries(record).map(
    ([key, value]) => `${escape(key, /[\\=:#! ]/g)}=${escape(value, /\\|^ /g)}\n`,
  );
  return lines.join('');
}

export function readProperties(text: string): Record<string, string> {
  const { parseLines } = require('dot-properties') as typeof import('dot-properties');
  const pairs = parseLines(text).filter((line) => Array.isArray(line));
  return Object.fromEntries(pairs.map(([key = '', value = '']) => [key, value]));
}

/** We write UTF-8. Java wrote ISO-8859-1, or for XML whatever its declaration says. */
export function decodeDocument(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);

  const text = bytes.toString('latin1');
  const declared = /^<\?xml[^>]+encoding=["'](?!utf|iso-8859-1["'])([\w-]+)/i.exec(text)?.[1];
  return declared ? new TextDecoder(declared).decode(bytes) : text;
}
