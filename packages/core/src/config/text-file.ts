import fs from 'node:fs';
import { SangrealError } from '../errors/sangreal-error';
import { decodeText, isMisread } from '../messages/decode-text';

/** The text of a file of settings, however an editor saved it, with LF at the end of each line. */
export function readSettingsText(file: string): string {
  const bytes = fs.readFileSync(file);
  const text = decodeText(bytes);

  if (text.includes('\0') || isMisread(text, bytes)) {
    throw new SangrealError('E_INVALID_CONFIG', `${file} is in an unknown encoding.`, { hint: 'Save it as UTF-8.' });
  }
  // Files that were joined have byte-order marks in the middle.
  return text.replace(/\r\n?/g, '\n').replace(/^\uFEFF+/gm, '');
}

export function lineAt(text: string, position: number): number {
  return text.slice(0, position).split('\n').length;
}
