import fs from 'node:fs';
import path from 'node:path';
import { messageOf } from '@sangreal/core';
import type { Prompts } from '@sangreal/runtime';
import { CliError } from '../frame/cli-error';

export interface PlannedFile {
  /** From the application's folder, with forward slashes. */
  readonly to: string;
  readonly content: string | Buffer;
  /** An existing file stays as it is, and is no error. */
  readonly keepExisting?: boolean | undefined;
}

export interface WrittenFile {
  readonly to: string;
  readonly replaced: boolean;
}

/** Writes all of the files or none. Every question is asked before the first write. */
export async function writeFiles(
  root: string,
  files: readonly PlannedFile[],
  { force, prompts }: { force: boolean | undefined; prompts: Prompts },
): Promise<WrittenFile[]> {
  const wanted = files.filter(({ to, keepExisting }) => !(fs.existsSync(inside(root, to)) && keepExisting));
  const existing = wanted.map(({ to }) => to).filter((to) => fs.existsSync(inside(root, to)));

  if (existing.length > 0 && !force) {
    const [verb, pronoun] = existing.length === 1 ? ['exists', 'it'] : ['exist', 'them'];
    const problem = `${listOf(existing)} already ${verb}.`;
    if (!(await prompts.confirm(`${problem} Replace ${pronoun}?`))) {
      throw new CliError('E_FILE_EXISTS', problem, { hint: `Nothing was written; --force replaces ${pronoun}.` });
    }
  }

  const undo: (() => void)[] = [];
  for (const { to, content } of wanted) {
    try {
      writeOne(inside(root, to), content, undo);
    } catch (error) {
      for (const step of undo.reverse()) step();
      throw new CliError('E_WRITE_FAILED', `${to} could not be written: ${messageOf(error)}.`, {
        hint: 'Nothing was changed.',
        cause: error,
      });
    }
  }
  return wanted.map(({ to }) => ({ to, replaced: existing.includes(to) }));
}

function writeOne(file: string, content: string | Buffer, undo: (() => void)[]): void {
  const firstNewFolder = fs.mkdirSync(path.dirname(file), { recursive: true });
  if (firstNewFolder) undo.push(() => fs.rmSync(firstNewFolder, { recursive: true, force: true }));

  const before = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
  // A file that cannot be opened was not touched, so it needs no undoing.
  const descriptor = fs.openSync(file, before ? 'w' : 'wx');
  undo.push(() => (before ? fs.writeFileSync(file, before) : fs.rmSync(file, { force: true })));
  try {
    fs.writeFileSync(descriptor, content);
  } finally {
    fs.closeSync(descriptor);
  }
}

function inside(root: string, relative: string): string {
  const file = path.resolve(root, relative);
  if (file.startsWith(path.join(root, path.sep))) return file;
  throw new CliError('E_INVALID_NAME', `${relative} is outside the application's folder.`);
}

function listOf(names: readonly string[]): string {
  const shown = names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more files`] : names;
  return shown.length === 1 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}
