import { isUtf8 } from 'node:buffer';

// What Windows editors write at 0x80 to 0x9F when asked for ISO-8859-1. Node 20's TextDecoder leaves them unmapped.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

const HIGH_BYTE = /[\x80-\xFF]/g;
const UTF8_SEQUENCE = /([\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3})/g;

/** Decodes a text file as editors save it: UTF-8 or UTF-16, with or without a mark, or else ISO-8859-1. */
export function decodeText(bytes: Buffer): string {
  const wide = utf16Encoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);

  // A file that was edited with two tools may have lines in each encoding.
  const lines = bytes.toString('latin1').split(/(?<=[\r\n])/);
  return lines.map(decodeLine).join('');
}

/** Whether `decodeText` met bytes in a code page that it does not know, such as a Chinese or Cyrillic one. */
export function isMisread(text: string, bytes: Buffer): boolean {
  return text.includes('\uFFFD') && !isUtf8(bytes);
}

function decodeLine(line: string): string {
  if (isUtf8(Buffer.from(line, 'latin1'))) return fromUtf8(line);

  const sequences = line.match(UTF8_SEQUENCE)?.length ?? 0;
  const strays = line.replace(UTF8_SEQUENCE, '').match(HIGH_BYTE)?.length ?? 0;

  // No Western language has six accented letters in a row, but other scripts' code pages are nothing else.
  if (strays > 1 && /[\x80-\xFF]{6}/.test(line)) return fromUtf8(line);
  if (sequences <= strays) return line.replace(HIGH_BYTE, fromWindows1252);

  const pieces = line.split(UTF8_SEQUENCE);
  return pieces
    .map((piece, index) => (index % 2 ? fromUtf8(piece) : piece.replace(HIGH_BYTE, fromWindows1252)))
    .join('');
}

function fromUtf8(bytes: string): string {
  return new TextDecoder().decode(Buffer.from(bytes, 'latin1'));
}

function fromWindows1252(byte: string): string {
  return WINDOWS_1252[byte.charCodeAt(0) - 0x80] ?? byte;
}

function utf16Encoding(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';

  // Without a mark, the zero byte of an ASCII first character gives the order away.
  if (bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 ? 'utf-16be' : undefined;
}
