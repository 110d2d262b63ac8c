import { capitalise, SangrealError } from '@sangreal/core';
import {
  applyChanges,
  entriesNotIn,
  identityOf,
  shapeOf,
  startsWith,
  type Change,
  type Entry,
} from '../../associations/member-changes';
import type { Members } from '../../associations/members';
import type { Column } from '../../model/columns';
import {
  backReferenceOf,
  type CollectionProperty,
  type ToManyProperty,
  type ToOneProperty,
} from '../../model/properties';
import { chunksOf } from '../../sql/shape';
import { deleteObjects } from '../delete';
import { hasChanged } from '../dirty';
import { isNew, labelOf, layoutOf, stateOf } from '../entity-state';
import { alreadyDeleted } from '../errors';
import { idValues } from '../ids';
import type { Session } from '../session';
import { noteStored } from './owners';
import { unsavedReference } from './row-values';
import { deleteSql, insertSql, selectSql, updateSql } from './statements';
import { updateObject } from './update';

/** Writes the changes of one collection or `@HasOne`, in two steps around the rows of the objects. */
export class MembersWriter {
  private readonly back: ToOneProperty | undefined;
  /** The changes that the save began with. Any that are made while it runs wait for the next. */
  private readonly own: ReadonlySet<Change>;
  private members: ReadonlySet<object> | undefined;

  constructor(
    readonly handle: Members,
    private readonly session: Session,
  ) {
    this.back = backReferenceOf(handle.property);
    this.own = new Set(handle.changes);
  }

  /** Only order, keys and links are the owner's own state: a member that holds the key is a row of its own. */
  get changesOwner(): boolean {
    const { property, membersChanged } = this.handle;
    const isOwn = this.back ? shapeOf(property) !== 'set' : property.kind !== 'toMany' || property.owning;
    return isOwn && membersChanged;
  }

  /** Whether the member is among those that it will write. */
  places(member: object): boolean {
    return (this.members ??= new Set(this.handle.objects)).has(member);
  }

  /** Members that leave go first, so that their unique values are free for those that come. */
  async beforeRows(): Promise<void> {
    const { handle, back, session } = this;
    const { property, changes } = handle;

    // Only a loaded collection can tell whether what was removed was ever a member, and so is an orphan.
    const deletesOrphans = !back && property.kind === 'toMany' && property.cascade.orphans;
    const needsAll = shapeOf(property) !== 'set' || deletesOrphans || changes.some(({ action }) => action === 'clear');
    if (needsAll) await handle.ensureLoaded();
    this.asBegun(() => this.refuseWhatWouldBeLost());

    session.orm.transaction()?.onUndo(handle.remember());
    if (back)
      await this.release(
        back,
        this.asBegun(() => this.leavers()),
      );
  }

  async afterRows(): Promise<void> {
    const { handle, back } = this;
    const { owner, property, stored = [], loaded } = handle;
    const { entries, leavers, written } = this.asBegun(() => ({
      entries: handle.entries,
      leavers: back ? [] : this.leavers(),
      written: new Set(handle.changes),
    }));

    if (property.kind !== 'values' && entries.some(({ member }) => isNew(member as object))) {
      throw unsavedReference(owner, property.name);
    }

    const added = startsWith(entries, stored) ? entries.slice(stored.length) : entriesNotIn(property, entries, stored);
    if (back) await this.adopt(back, added);
    else await this.relink(property as CollectionProperty, entries, added, leavers);

    // Only the database knows where a new member of a set belongs in its order.
    handle.stored = entries;
    handle.stale =
      !loaded || (property.kind !== 'hasOne' && property.shape === 'set' && added.length > 0 && entries.length > 1);
    handle.dropChanges(written);
  }

  private asBegun<T>(read: () => T): T {
    const later = this.handle.changes.filter((change) => !this.own.has(change) && !('echo' in change));
    return this.handle.without(later, read);
  }

  private refuseWhatWouldBeLost(): void {
    const { handle, back } = this;
    const { property, changes, subject } = handle;
    if (property.kind !== 'toMany') return;

    if (!back) {
      const given = applyChanges(property, [], changes).map(({ member }) => member as object);
      const deleted = given.find((member) => stateOf(member).deleted);
      if (deleted) throw alreadyDeleted(deleted);
    } else if (property.shape === 'map') {
      const { objects } = handle;
      if (new Set(objects.map((member) => identityOf(property, member))).size === objects.length) return;

      throw new SangrealError(
        'E_INVALID_VALUE',
        `${subject} has one member under two keys, but its row holds only one.`,
        {
          hint: 'Delete the old key, or give the map a "joinTable".',
        },
      );
    }
  }

  /** What was a member, or was removed without anyone looking, and is none now. */
  private leavers(): unknown[] {
    const { property, stored = [], standingChanges, entries } = this.handle;
    const removed = standingChanges.filter((change): change is typeof change & Entry => change.action === 'remove');
    if (removed.length === 0 && startsWith(entries, stored)) return [];

    const members = new Map([...stored, ...removed].map(({ member }) => [identityOf(property, member), member]));

    for (const { member } of entries) members.delete(identityOf(property, member));
    return [...members.values()];
  }

  private async release(back: ToOneProperty, leavers: readonly unknown[]): Promise<void> {
    const { handle, session } = this;
    const { owner, property } = handle;

    const orphans = (leavers as object[]).filter((member) => {
      const { snapshot, deleted } = stateOf(member);
      if (!snapshot || deleted || isNew(owner)) return false;

      const pointer = handle.backOf(member);
      const wasOurs = back.column.codec.encode(layoutOf(member).stored(snapshot, back.column)) === this.ownerKey;
      return wasOurs && (pointer?.foreignKey === null || pointer?.pointsAt(owner));
    });
    if (orphans.length === 0) return;

    if (property.kind !== 'values' && property.cascade.orphans) return deleteObjects(orphans, session);
    if (!back.nullable) throw requiredOwner(handle, orphans[0] as object, back);

    for (const orphan of orphans) {
      const pointer = handle.backOf(orphan);
      if (pointer?.foreignKey !== null) session.orm.transaction()?.onUndo(() => pointer?.set(owner));

      pointer?.set(null);
      await writeKey(orphan, back, session);
      await setIndex(property as ToManyProperty, orphan, null, session);
    }
  }

  private async adopt(back: ToOneProperty, added: readonly Entry[]): Promise<void> {
    for (const { member, key } of added as { member: object; key?: unknown }[]) {
      // Without a cascade the member was not saved, but its key is this collection's business.
      const slot = layoutOf(member).slotOf(back.column);
      if (hasChanged(member, slot, stateOf(member).snapshot ?? [])) await writeKey(member, back, this.session);

      await setIndex(this.handle.property as ToManyProperty, member, key, this.session);
    }
  }

  private async relink(
    property: CollectionProperty,
    entries: readonly Entry[],
    added: readonly Entry[],
    leavers: readonly unknown[],
  ): Promise<void> {
    const { handle, session, ownerKey } = this;
    const { database, dialect } = session.orm;
    const { table, ownerColumn, indexColumn } = property;
    const elementColumn = property.elementColumn as Column;

    const { stored = [] } = handle;
    const gone = indexColumn
      ? (startsWith(entries, stored) ? [] : entriesNotIn(property, stored, entries)).map(({ key }) => key)
      : leavers.map((member) => this.elementOf(member)).filter((element) => element !== null);
    const unlink = deleteSql(dialect, table, [ownerColumn, indexColumn ?? elementColumn]);
    for (const value of gone) await database.execute(unlink, [ownerKey, value]);

    // The other side of a list has no positions of its own, so it adds at the end.
    const listed = property.kind === 'toMany' && property.inverse?.kind === 'toMany' ? property.inverse : undefined;
    const position = indexColumn ?? listed?.indexColumn;
    const exists = selectSql(dialect, '1', table, [ownerColumn, elementColumn]);
    const rows: unknown[][] = [];

    for (const { member, key } of added) {
      const link = [ownerKey, this.elementOf(member)];
      if (!indexColumn && !handle.loaded && (await database.query(exists, link)).length > 0) continue;
      rows.push(
        position ? [...link, indexColumn ? key : await nextIndex(listed as ToManyProperty, link[1], session)] : link,
      );
    }

    const names = [ownerColumn, elementColumn, ...(position ? [position] : [])].map(({ name }) => name);
    for (const chunk of chunksOf(rows))
      await database.execute(insertSql(dialect, table, names, chunk.length), chunk.flat());
    if (gone.length + rows.length > 0) await session.orm.notifyWrite([table], undefined, undefined);

    for (const member of listed ? leavers : [])
      noteStored(member as object, listed?.name ?? '', handle.owner, false, session);
    for (const { member } of listed ? added : [])
      noteStored(member as object, listed?.name ?? '', handle.owner, true, session);

    if (property.kind === 'toMany' && property.cascade.orphans && leavers.length > 0) {
      const wasLinked = new Set((handle.stored ?? []).map(({ member }) => identityOf(property, member)));
      await deleteObjects(leavers.filter((member) => wasLinked.has(identityOf(property, member))) as object[], session);
    }
  }

  private get ownerKey(): unknown {
    const { owner } = this.handle;
    return idValues(layoutOf(owner).model, stateOf(owner).id)[0];
  }

  private elementOf(member: unknown): unknown {
    const { kind, elementColumn } = this.handle.property as CollectionProperty;
    return elementColumn?.codec.encode(kind === 'values' ? member : stateOf(member as object).id);
  }
}

/** Gives a member the last place in its owner's list, when it was given that owner directly. */
export async function appendToList(property: ToManyProperty, member: object, session: Session): Promise<void> {
  const { ownerColumn } = property;
  const ownerId = layoutOf(member).stored(stateOf(member).snapshot ?? [], ownerColumn);

  const appends = ownerId !== null && property.shape === 'list';
  await setIndex(
    property,
    member,
    appends ? await nextIndex(property, ownerColumn.codec.encode(ownerId), session) : null,
    session,
  );
}

/** Writes a member's reference alone. Its own events do not run, so listeners hear of it as of a bulk update. */
async function writeKey(member: object, back: ToOneProperty, session: Session): Promise<void> {
  const layout = layoutOf(member);
  const { type } = layout.model;
  await updateObject(member, [layout.slotOf(back.column)], session);

  for (const listener of session.orm.events.bulkListeners(type, 'afterUpdateAll')) {
    await listener.afterUpdateAll?.(type as never, [stateOf(member).id], [back.name]);
  }
}

async function nextIndex(
  { table, ownerColumn, indexColumn }: ToManyProperty,
  ownerKey: unknown,
  { orm }: Session,
): Promise<number> {
  const highest = `MAX(${orm.dialect.quote((indexColumn as Column).name)})`;
  const [row] = await orm.database.query(selectSql(orm.dialect, highest, table, [ownerColumn]), [ownerKey]);
  return Number(row?.[0] ?? -1) + 1;
}

async function setIndex(
  { table, indexColumn }: ToManyProperty,
  member: object,
  key: unknown,
  { orm }: Session,
): Promise<void> {
  if (!indexColumn) return;

  const { model } = layoutOf(member);
  const { id } = stateOf(member);
  await orm.database.execute(updateSql(orm.dialect, table, [indexColumn], table.primaryKey), [
    key,
    ...idValues(model, id),
  ]);
  await orm.notifyWrite([table], model, id);
}

function requiredOwner({ subject }: Members, orphan: object, back: ToOneProperty): SangrealError {
  return new SangrealError(
    'E_ORPHAN',
    `${capitalise(labelOf(orphan))} was taken out of ${subject}, but its "${back.name}" is required.`,
    {
      hint: `Delete it, give it another ${back.name}, or give ${subject} "cascade: 'all-delete-orphan'".`,
      fault: 'conflict',
    },
  );
}
