import { isUtf8 } from 'node:buffer';

// What Windows editors write at 0x80 to 0x9F when asked for ISO-8859-1. Node 20's TextDecoder leaves them unmapped.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

/** Decodes a text file as editors save it: UTF-8 or UTF-16, with or without a mark, or else ISO-8859-1. */
export function decodeText(bytes: Buffer): string {
  const wide = utf16Encoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);

  // A file that was edited with two tools may have lines in each encoding.
  const lines = bytes.toString('latin1').split(/(?<=[\r\n])/);
  return lines.map(decodeLine).join('');
}

function decodeLine(line: string): string {
  const bytes = Buffer.from(line, 'latin1');
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  return line.replace(/[\x80-\x9F]/g, (character) => WINDOWS_1252.charAt(character.charCodeAt(0) - 0x80));
}

function utf16Encoding(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';

  // Without a mark, the zero byte of an ASCII first character gives the order away.
  if (bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 ? 'utf-16be' : undefined;
}
