import { SangrealError } from '@sangreal/runtime';
import { identityOf } from '../gorm/entity';
import { isRecord } from '../values/json';
import { fromJson, toJson, type OwnedEntry } from './json-form';

const FORMAT = 1;

/** One property a line, so that two exports compare well. */
export function writeExport(entries: readonly OwnedEntry[]): string {
  const lines = entries.map((entry) => `\n    ${JSON.stringify(toJson(entry))}`);
  return `{\n  "format": ${FORMAT},\n  "properties": [${lines.join(',')}\n  ]\n}\n`;
}

/** Reads and checks a whole file. `name` is for messages. */
export function readExport(bytes: Buffer, name: string): OwnedEntry[] {
  const refuse = (problem: string, hint?: string): SangrealError =>
    new SangrealError('E_INVALID_IMPORT', `${name} ${problem}`, { hint, fault: 'input' });

  const text = decode(bytes);
  if (text === undefined) throw refuse('is neither UTF-8 nor UTF-16.', 'Save it as UTF-8.');

  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = /at position (\d+)/.exec(message)?.[1];
    const line = position === undefined ? '' : ` at line ${text.slice(0, Number(position)).split(/\r\n?|\n/).length}`;
    throw refuse(`is not valid JSON${line}: ${message.replace(/\s+/g, ' ')}`);
  }

  if (!isRecord(json) || json.format === undefined || !Array.isArray(json.properties)) {
    throw refuse('is not an export of properties.', `It needs "format": ${FORMAT} and a list of "properties".`);
  }
  if (json.format !== FORMAT) {
    throw refuse(`has the format ${JSON.stringify(json.format)}, but this Sangreal reads ${FORMAT}.`);
  }

  const seen = new Map<string, number>();
  return json.properties.map((property: unknown, index) => {
    try {
      const entry = fromJson(property);
      const identity = `${identityOf(entry.entity)}\0${entry.key}`;
      if (seen.has(identity)) throw new Error(`It repeats the entity and key of property ${seen.get(identity)}.`);
      seen.set(identity, index + 1);
      return entry;
    } catch (error) {
      throw refuse(`cannot be imported. Property ${index + 1}: ${(error as Error).message}`);
    }
  });
}

// PowerShell writes a redirected export as UTF-16. JSON begins with ASCII, so a zero byte gives the order away.
function decode(bytes: Buffer): string | undefined {
  const isLittle = bytes[1] === 0 || (bytes[0] === 0xff && bytes[1] === 0xfe);
  const isBig = bytes[0] === 0 || (bytes[0] === 0xfe && bytes[1] === 0xff);
  try {
    return new TextDecoder(isLittle ? 'utf-16le' : isBig ? 'utf-16be' : 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
