import { IllegalPropertyError } from '../errors';
import type { Entry } from '../values/entry';
import type { PropertyType } from '../values/property-type';
import { preview, type Change, type Store } from './store';

/** Reads from the first member that has a key, and writes to the first that accepts it. */
export class AggregateStore implements Store {
  private readonly writable: readonly Store[];

  constructor(private readonly members: readonly Store[]) {
    this.writable = members.filter(({ readOnly }) => !readOnly);
  }

  get readOnly(): boolean {
    return this.writable.length === 0;
  }

  async read(key: string): Promise<Entry | undefined> {
    for (const member of this.members) {
      const entry = await member.read(key);
      if (entry) return entry;
    }
    return undefined;
  }

  async readAll(): Promise<Entry[]> {
    return [...(await entriesIn(this.members)).values()];
  }

  async types(): Promise<Map<string, PropertyType>> {
    const types = new Map<string, PropertyType>();
    for (const member of this.members.toReversed())
      for (const [key, type] of await member.types()) types.set(key, type);
    return types;
  }

  async write(changes: readonly Change[], { replace = false } = {}): Promise<Entry[]> {
    // Every change finds its member first, so that a refusal leaves all of them as they were.
    const shown = await this.currentEntries(changes, replace);
    const plan = new Map(this.writable.map((member): [Store, Change[]] => [member, []]));

    for (const change of changes) {
      const current = shown.get(change.key);
      const { member } = await this.place(change, current);
      plan.get(member)?.push({ ...change, apply: (own, preferred) => change.apply(startOf(own, current), preferred) });
    }

    const written: Entry[][] = [];
    for (const [member, own] of plan) if (replace || own.length > 0) written.push(await member.write(own, { replace }));
    return written.flat();
  }

  async remove(key?: string): Promise<void> {
    if (this.readOnly) throw new IllegalPropertyError('Every member of this set is read-only.');
    for (const member of this.writable) await member.remove(key);
  }

  async preview(change: Change, current: Entry | undefined): Promise<Entry> {
    return (await this.place(change, current)).entry;
  }

  isSettable(key: string): boolean {
    return this.writable.some((member) => member.isSettable?.(key) ?? true);
  }

  supportsType(type: PropertyType): boolean {
    return this.members.some((member) => member.supportsType?.(type) ?? true);
  }

  private async currentEntries(changes: readonly Change[], replace: boolean): Promise<Map<string, Entry | undefined>> {
    const [only] = changes;
    if (replace) return entriesIn(this.members.filter(({ readOnly }) => readOnly));
    return only && changes.length === 1 ? new Map([[only.key, await this.read(only.key)]]) : entriesIn(this.members);
  }

  private async place(change: Change, current: Entry | undefined): Promise<{ member: Store; entry: Entry }> {
    let refusal: Error | undefined;
    for (const member of this.writable) {
      try {
        return { member, entry: await preview(member, change, current) };
      } catch (error) {
        if (!(error instanceof IllegalPropertyError)) throw error;
        refusal ??= error;
      }
    }
    throw refusal ?? new IllegalPropertyError(`"${change.key}" cannot be set: every member of this set is read-only.`);
  }
}

/** A member that has no value for a key goes on from what a later one shows. */
function startOf(own: Entry | undefined, shown: Entry | undefined): Entry | undefined {
  return !own || (own.stored === null && own.type === shown?.type) ? shown : own;
}

async function entriesIn(members: readonly Store[]): Promise<Map<string, Entry>> {
  const entries = new Map<string, Entry>();
  for (const member of members.toReversed()) for (const entry of await member.readAll()) entries.set(entry.key, entry);
  return entries;
}
