import fs from 'node:fs';
import path from 'node:path';
import { compile, type Compiled } from './compile';
import { fingerprint, hashOf } from './fingerprint';

/** Keeps compiled files on disk, one entry for each source file, so that the folder does not grow with edits. */
export class CompileCache {
  constructor(private readonly folder: string) {}

  compile(source: string, file: string): Compiled {
    const cached = read(this.entryOf(file));
    if (cached?.key === fingerprint(source, file)) return cached;

    const compiled = compile(source, file);
    this.store(source, file, compiled);
    return compiled;
  }

  /** For a file that was just edited. Someone is waiting, and an entry that an exit loses is only compiled again. */
  recompile(source: string, file: string): Compiled {
    const compiled = compile(source, file);
    setTimeout(() => this.store(source, file, compiled), 100).unref();
    return compiled;
  }

  private store(source: string, file: string, compiled: Compiled): void {
    write(this.entryOf(file), JSON.stringify({ key: fingerprint(source, file), ...compiled }));
  }

  private entryOf(file: string): string {
    return path.join(this.folder, `${hashOf(file)}.json`);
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
