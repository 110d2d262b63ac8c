import { didYouMean } from '@sangreal/core';
import { parseDefault, type ColumnDefinition, type Decisions } from '@sangreal/orm';
import type { Output, Prompts } from '@sangreal/runtime';
import { CliError } from '../frame/cli-error';

export type Flags = Readonly<
  Record<'rename' | 'drop' | 'keep' | 'narrow' | 'default' | 'withoutDefault', readonly string[]>
>;

export const NO_FLAGS: Flags = { rename: [], drop: [], keep: [], narrow: [], default: [], withoutDefault: [] };

const SPELLINGS: Record<keyof Flags, string> = {
  rename: '--rename',
  drop: '--drop',
  keep: '--keep',
  narrow: '--narrow',
  default: '--default',
  withoutDefault: '--without-default',
};

/** Answers a diff's questions from flags, else on the terminal. What stays open is reported all at once. */
export class Answers implements Decisions {
  /** By the flag and its subject, as in `--rename album.title`. */
  private readonly unused = new Map<string, string>();
  private readonly open: string[] = [];
  /** New names that an open question may yet claim, so that nothing more is asked about them. */
  private readonly undecided = new Set<string>();
  private readonly claimed = new Set<string>();

  constructor(
    flags: Flags,
    private readonly prompts: Prompts,
    private readonly output: Pick<Output, 'warn'>,
  ) {
    for (const [key, flag] of Object.entries(SPELLINGS)) {
      const takesValue = key === 'rename' || key === 'default';

      for (const text of flags[key as keyof Flags]) {
        const [, subject, value] = /^([^=]*)(?:=([^]*))?$/.exec(text) ?? [];
        if (takesValue && value === undefined) throw usage(`${flag} ${text} lacks "=" and what follows it.`);
        this.unused.set(`${flag} ${takesValue ? subject : text}`, value ?? '');
        if (key === 'rename') this.claimed.add(prefixOf(subject ?? '') + lastPart(value ?? ''));
      }
    }
  }

  keeps(table: string): boolean {
    return this.take('keep', table) !== undefined;
  }

  async vanished(subject: string, candidates: readonly string[]): Promise<string | undefined> {
    const noun = subject.includes('.') ? 'column' : 'table';
    const given = this.take('rename', subject);

    if (given !== undefined) {
      if (candidates.includes(lastPart(given))) return lastPart(given);
      throw usage(`${subject} cannot become ${given}, which is not a new ${noun}.`, didYouMean(given, candidates));
    }
    if (this.take('drop', subject) !== undefined) return undefined;

    const free = candidates.filter((name) => !this.claimed.has(prefixOf(subject) + name));
    for (const name of free) {
      if (await this.prompts.confirm(`Was the ${noun} ${subject} renamed to ${name}?`)) return name;
    }
    if (await this.prompts.confirm(`Drop the ${noun} ${subject}, with all that it holds?`)) return undefined;

    for (const name of free) this.undecided.add(prefixOf(subject) + name);
    const renames = free.slice(0, 3).map((name) => `--rename ${subject}=${name}`);
    const keep = noun === 'table' ? [`--keep ${subject}`] : [];
    this.leaveOpen(`The ${noun} ${subject} is gone.`, [...renames, `--drop ${subject}`, ...keep]);
    return undefined;
  }

  async narrowed(subject: string, from: string, to: string): Promise<void> {
    const problem = `${subject} changes from ${from} to ${to}, which cannot hold every value.`;
    if (this.take('narrow', subject) !== undefined) return;
    if (await this.prompts.confirm(`${problem} It will fail if a stored one does not fit. Go on?`)) return;

    this.leaveOpen(problem, [`--narrow ${subject}`]);
  }

  async required(subject: string, column: ColumnDefinition): Promise<unknown> {
    const given = this.take('default', subject);
    if (given !== undefined) return parseDefault(subject, column, given);
    if (this.take('withoutDefault', subject) !== undefined) return undefined;
    if (column.initial != null || this.undecided.has(subject)) return column.initial;

    const problem = `${subject} is required, and existing rows may have no value.`;
    if (!this.prompts.available) {
      return this.leaveOpen(problem, [`--default ${subject}=VALUE`, `--without-default ${subject}`]);
    }

    const answer = await this.prompts.ask(`${problem} What should they get? (Nothing for no default)`);
    if (answer) return parseDefault(subject, column, answer);

    this.output.warn(`The migration will fail where a row has no value for ${subject}.`);
    return undefined;
  }

  /** Throws if a question is open, or if a flag answered none. */
  finish(): void {
    const stray = [...this.unused.keys()].join(', ');
    if (this.open.length === 0 && !stray) return;
    if (this.open.length === 0) throw usage(`No change needs ${stray}.`, 'Nothing was written.');

    const lines = ['Nothing was written, because these changes need a decision:', ...this.open];
    throw new CliError('E_MIGRATION_UNDECIDED', [...lines, ...(stray ? [`Not used: ${stray}.`] : [])].join('\n'));
  }

  private take(key: keyof Flags, subject: string): string | undefined {
    const value = this.unused.get(`${SPELLINGS[key]} ${subject}`);
    this.unused.delete(`${SPELLINGS[key]} ${subject}`);
    return value;
  }

  private leaveOpen(problem: string, flags: readonly string[]): void {
    this.open.push(`  - ${problem}\n      ${flags.join('  or  ')}`);
  }
}

/** `album.` for a column, and nothing for a table. */
function prefixOf(subject: string): string {
  return subject.slice(0, subject.indexOf('.') + 1);
}

function lastPart(subject: string): string {
  return subject.slice(subject.indexOf('.') + 1);
}

function usage(problem: string, hint?: string): CliError {
  return new CliError('E_USAGE', problem, { hint });
}
