import fs from 'node:fs';
import path from 'node:path';
import { compile, type Compiled } from './compile';
import { fingerprint, hashOf } from './fingerprint';

/** Keeps compiled files on disk, one entry for each source file, so that the folder does not grow with edits. */
export class CompileCache {
  constructor(private readonly folder: string) {}

  compile(source: string, file: string): Compiled {
    const entry = path.join(this.folder, `${hashOf(file)}.json`);
    const key = fingerprint(source, file);

    const cached = read(entry);
    if (cached?.key === key) return cached;

    const compiled = compile(source, file);
    write(entry, JSON.stringify({ key, ...compiled }));
    return compiled;
  }
}

function read(entry: string): (Compiled & { key: string }) | undefined {
  try {
    return JSON.parse(fs.readFileSync(entry, 'utf8')) as Compiled & { key: string };
  } catch {
    // Missing, or cut short by a crash: either way it is compiled again.
    return undefined;
  }
}

function write(entry: string, text: string): void {
  try {
    fs.mkdirSync(path.dirname(entry), { recursive: true });
    fs.writeFileSync(entry, text);
  } catch {
    // A read-only folder costs only speed.
  }
}
