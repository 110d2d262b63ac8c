import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { LoadModule } from '../artefacts/source-files';
import { messageOf, SangrealError } from '../errors/sangreal-error';
import { readPropertiesFile } from '../messages/message-files';
import { isPlainObject } from '../plain-object';
import type { SettingsTree } from './merge';
import { lineAt, readSettingsText } from './text-file';

/** A file of settings outside `app/conf/Config.ts`. */
export interface ExternalFile {
  readonly file: string;
  readonly optional: boolean;
}

const OPTIONAL = 'optional:';

/** A relative path starts at the first of the folders that has the file. */
export function locateExternalFile(location: string, folders: readonly string[]): ExternalFile {
  const optional = location.startsWith(OPTIONAL);
  const name = location.slice(optional ? OPTIONAL.length : 0).replace(/^~(?=[\\/])/, () => os.homedir());
  const candidates = folders.map((folder) => path.resolve(folder, name));
  return { file: candidates.find(exists) ?? candidates[0]!, optional };
}

// A build holds only the compiled form of a TypeScript file.
function exists(file: string): boolean {
  return fs.existsSync(file) || fs.existsSync(file.replace(/\.ts$/, '.js'));
}

/** The file's settings, and whether their values are text that has yet to get a type. */
export function readExternalFile(
  { file, optional }: ExternalFile,
  load: LoadModule,
): { settings: SettingsTree; isText: boolean } {
  const extension = path.extname(file).toLowerCase();

  if (!exists(file)) {
    if (optional) return { settings: {}, isText: false };
    throw invalid(`The file of settings ${file} does not exist.`, `Create it, or put "${OPTIONAL}" before its path.`);
  }

  if (extension === '.properties') return { settings: nest(readPropertiesFile(file), file), isText: true };
  if (!['.json', '.ts', '.js', '.cjs'].includes(extension)) {
    throw invalid(`${file} is no kind of file that holds settings.`, 'Use .properties, .json, .ts or .js.');
  }

  const settings = extension === '.json' ? readJson(file) : defaultExportOf(load(file));
  if (isPlainObject(settings)) return { settings, isText: false };
  throw invalid(`${file} does not hold an object of settings.`, 'In a script, write "export default { ... }".');
}

function defaultExportOf(exports: Record<string, unknown>): unknown {
  return exports.__esModule ? exports.default : exports;
}

function readJson(file: string): unknown {
  const text = readSettingsText(file);
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message may quote a secret.
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const place = position === undefined ? file : `${file}:${lineAt(text, Number(position))}`;
    throw invalid(`${place} is not valid JSON.`, 'It allows no comments, single quotes or trailing commas.');
  }
}

function nest(entries: ReadonlyMap<string, string>, file: string): SettingsTree {
  const tree = Object.create(null) as SettingsTree;

  for (const [key, text] of entries) {
    // A logger's name has dots of its own.
    const [, group = key, logger] = /^((?:environments\.[^.]+\.)?log\.levels)\.(.+)$/.exec(key) ?? [];
    const names = [...group.split('.'), ...(logger ? [logger] : [])];
    const clash = (): never => {
      throw invalid(`"${key}" in ${file} clashes with another line.`, 'A name is either a value or a group.');
    };

    let node = tree;
    for (const name of names.slice(0, -1)) {
      const inner = (node[name] ??= Object.create(null));
      node = typeof inner === 'string' ? clash() : (inner as SettingsTree);
    }
    node[names.at(-1)!] = names.at(-1)! in node ? clash() : text;
  }
  return tree;
}

function invalid(message: string, hint: string): SangrealError {
  return new SangrealError('E_INVALID_CONFIG', message, { hint });
}
