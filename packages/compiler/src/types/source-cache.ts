import fs from 'node:fs';
import path from 'node:path';
import { decodeText } from '@sangreal/core';
import { ParsedSource } from './parsed-source';
import { summarise, type SourceSummary } from './summarise';

interface Entry {
  /** Changes whenever the file does. */
  stamp: string;
  finders?: string[];
  summary?: SourceSummary;
  /** The `stamp` that the summary is up to date with. */
  summarised?: string;
}

interface Stored {
  readonly version: string;
  readonly sources: Record<string, Entry>;
  /** By generated file, a hash of what it was made from. */
  readonly outputs: Record<string, string>;
}

const FINDER_USE =
  /(?:([\p{ID_Continue}$]+)\s*)?\??\.\s*((?:find|countBy|listOrderBy)[\p{Lu}\p{Lo}_$][\p{ID_Continue}$]*)/gu;

// Two saves within one tick of the file system's clock would look like one.
const CLOCK_TICK = 50;

/** What has been read from each source file, kept on disk until the file changes. */
export class SourceCache {
  private readonly stored: Stored;
  private readonly text: string;
  private readonly seen = new Map<string, Entry>();

  constructor(
    private readonly file: string,
    version: string,
  ) {
    let stored: Stored | undefined;
    this.text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
    try {
      stored = JSON.parse(this.text) as Stored;
    } catch {
      // Missing, or cut short by a crash: either way everything is read again.
    }
    this.stored = stored?.version === version ? stored : { version, sources: {}, outputs: {} };
  }

  get outputs(): Record<string, string> {
    return this.stored.outputs;
  }

  /** Every `Receiver.finderName` in a source file or a view. It needs no parser, so a broken file has them too. */
  findersIn(file: string): readonly string[] {
    const entry = this.entry(file);
    entry.finders ??= [...new Set([...read(file).matchAll(FINDER_USE)].map(([, on = '', name]) => `${on}.${name}`))];
    return entry.finders;
  }

  /** A file that does not parse keeps its last summary, so that one slip does not break every other file's types. */
  summaryOf(file: string): SourceSummary | undefined {
    const entry = this.entry(file);
    if (entry.summarised === entry.stamp) return entry.summary;

    entry.summarised = entry.stamp;
    try {
      entry.summary = summarise(new ParsedSource(read(file), file));
    } catch (error) {
      if ((error as { code?: string }).code !== 'E_COMPILE') throw error;
    }
    return entry.summary;
  }

  save(): void {
    const text = JSON.stringify({ ...this.stored, sources: Object.fromEntries(this.seen) });
    if (text === this.text) return;

    fs.mkdirSync(path.dirname(this.file), { recursive: true });
    fs.writeFileSync(this.file, text);
  }

  private entry(file: string): Entry {
    let entry = this.seen.get(file);
    if (entry) return entry;

    const { ctimeMs = 0, mtimeMs, size } = fs.statSync(file, { throwIfNoEntry: false }) ?? {};
    const stamp = `${ctimeMs} ${mtimeMs} ${size}${Math.abs(Date.now() - ctimeMs) < CLOCK_TICK ? ` ${Math.random()}` : ''}`;
    const earlier = this.stored.sources[file];

    entry = earlier?.stamp === stamp ? earlier : { stamp, summary: earlier?.summary };
    this.seen.set(file, entry);
    return entry;
  }
}

function read(file: string): string {
  try {
    return decodeText(fs.readFileSync(file));
  } catch {
    // An editor that saves by renaming takes the file away for a moment.
    return '';
  }
}
