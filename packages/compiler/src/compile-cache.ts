import fs from 'node:fs';
import path from 'node:path';
import { compile, type Compiled } from './compile';
import { fingerprint, hashOf } from './fingerprint';

/** Keeps compiled files on disk, one entry for each source file, so that the folder does not grow with edits. */
export class CompileCache {
  private readonly seen = new Set<string>();

  constructor(private readonly folder: string) {}

  compile(source: string, file: string): Compiled {
    const entry = path.join(this.folder, `${hashOf(file)}.json`);
    const key = fingerprint(source, file);

    const isReload = this.seen.has(file);
    this.seen.add(file);

    const cached = read(entry);
    if (cached?.key === key) return cached;

    const compiled = compile(source, file);
    const store = (): void => write(entry, JSON.stringify({ key, ...compiled }));

    // Someone is waiting for a reload, and an entry that an exit loses is only compiled again.
    if (isReload) setTimeout(store, 100).unref();
    else store();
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
