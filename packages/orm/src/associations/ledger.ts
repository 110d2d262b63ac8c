import { backReferenceOf } from '../model/properties';
import { identityOf, shapeOf, startsWith, type Change, type Entry, type MembersProperty } from './member-changes';

/** What the other side of an association has written for one member. Notes form a list, the latest first. */
interface Note {
  readonly member: object;
  readonly identity: unknown;
  readonly present: boolean;
  /** How many changes had been made by then. */
  readonly position: number;
  readonly number: number;
  readonly previous: Note | undefined;
}

/**
 * A collection's stored members and its changes. What the other side writes is only noted, and is worked in when
 * either is next read: otherwise saving or deleting each member in turn would go through all of them every time.
 */
export class Ledger {
  private rows: Entry[] | undefined = undefined;
  private log: Change[] = [];
  private latest: Note | undefined = undefined;

  constructor(private readonly property: MembersProperty) {}

  get hasStored(): boolean {
    return this.rows !== undefined;
  }

  get stored(): readonly Entry[] | undefined {
    this.settle();
    return this.rows;
  }

  set stored(rows: readonly Entry[] | undefined) {
    this.settle();
    const own = this.rows;

    // A transaction remembers the list at each save. While it only grows, those are all one list.
    if (own && rows && startsWith(rows, own)) for (const entry of rows.slice(own.length)) own.push(entry);
    else this.rows = rows?.slice();
  }

  get changes(): readonly Change[] {
    this.settle();
    return this.log;
  }

  /** The ledger keeps the list, and adds to it. */
  replaceChanges(changes: Change[]): void {
    this.settle();
    this.log = changes;
  }

  push(change: Change): void {
    this.log.push(change);
  }

  note(member: object, present: boolean): void {
    const { log, rows = [], latest: previous } = this;
    if (log.length === 0 && (present || rows.length === 0)) return;

    const number = (previous?.number ?? 0) + 1;
    const identity = identityOf(this.property, member);
    this.latest = { member, identity, present, position: log.length, number, previous };

    // Or an import would keep every object that it has saved.
    if (number > log.length + rows.length) this.settle();
  }

  /** A way to put it back as it is now. Changes that the program makes in between are kept. */
  remember(): () => void {
    const { rows, log, latest } = this;
    const count = log.length;
    const rowCount = rows?.length ?? 0;

    return () => {
      // The same list is put back, so that the undoing of each earlier note finds nothing more to do.
      if (this.log !== log) {
        const { changes } = this;
        log.splice(count);
        const known = new Set(log);
        for (const change of changes) if (!known.has(change) && !('echo' in change)) log.push(change);
      }

      rows?.splice(rowCount);
      this.rows = rows;
      this.log = log;
      this.latest = latest;
    };
  }

  private settle(): void {
    if (!this.latest) return;

    const notes: Note[] = [];
    for (let note: Note | undefined = this.latest; note; note = note.previous) notes.push(note);
    notes.reverse();

    const { property } = this;
    const gone = new Set(notes.filter(({ present }) => !present).map(({ identity }) => identity));
    if (gone.size > 0) this.rows = this.rows?.filter(({ member }) => !gone.has(identityOf(property, member)));

    this.log = changesAfter(property, this.log, notes);
    this.latest = undefined;
  }
}

/** A change that the other side has written must not be repeated by this side, nor undone by its earlier ones. */
function changesAfter(property: MembersProperty, changes: readonly Change[], notes: readonly Note[]): Change[] {
  const kept = new Set<Change>();
  const byMember = new Map<unknown, Change[]>();
  let replaced = false;
  let next = 0;

  const keep = (change: Change): void => {
    kept.add(change);
    replaced ||= change.action === 'clear';
    if (!('member' in change)) return;

    const identity = identityOf(property, change.member);
    if (!byMember.get(identity)?.push(change)) byMember.set(identity, [change]);
  };

  for (const { member, identity, present, position } of notes) {
    for (; next < position; next++) keep(changes[next] as Change);

    // Adding a member that holds the key itself does no harm twice, and lets the next save cascade to it.
    const own = byMember.get(identity) ?? [];
    if (present && own.some(({ action }) => action === 'add') && (replaced || backReferenceOf(property))) continue;

    for (const change of own) kept.delete(change);
    byMember.delete(identity);
    if (present && replaced && shapeOf(property) !== 'map') keep({ action: 'add', member, echo: true });
  }
  return [...kept, ...changes.slice(next)];
}
