import { SangrealError } from '@sangreal/core';
import { shapeOf } from '../../associations/member-changes';
import type { Members } from '../../associations/members';
import type { ToOne } from '../../associations/to-one';
import { backReferenceOf, type ToManyProperty, type ToOneProperty } from '../../model/properties';
import { loadByIds } from '../../query/run/load';
import { deleteObjects } from '../delete';
import { changedSlots, currentValue, hasChanged, UNSAVED } from '../dirty';
import { isNew, labelOf, layoutOf, peekHandle, stateOf } from '../entity-state';
import { Cancelled } from '../errors';
import type { DomainEventName } from '../events';
import { graphOf, type Graph } from '../graph';
import type { Slot } from '../layout';
import type { Session } from '../session';
import { collectionsOf, watchEvent } from './event-changes';
import { insertObject, whileInserting } from './insert';
import { appendToList, MembersWriter } from './members-writer';
import { unsavedReference } from './row-values';
import { refuseChangedId, updateObject } from './update';

// Whole passes give members their ids in the order in which they were added, but each link of a chain needs one.
// So does each circle.
const ORDERLY_PASSES = 10;

/** Writes the objects of one save, each after those that it refers to. It runs inside a transaction. */
export class GraphWriter {
  private readonly collections = new Map<Members, MembersWriter>();
  private readonly touched = new Set<object>();
  private readonly written: [DomainEventName, object][] = [];
  /** What must wait until every row is there. */
  private readonly lastSteps: (() => unknown)[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly session: Session,
  ) {}

  /** @param more are collections whose owners have been written already */
  async write(more: readonly Members[] = []): Promise<void> {
    const handles = [...more, ...[...this.graph.keys()].flatMap(collectionsOf)];
    const changed = handles.filter(({ changes }) => changes.length > 0);

    // A list goes before its other side, which would only add at the end.
    changed.sort((a, b) => Number(shapeOf(a.property) === 'set') - Number(shapeOf(b.property) === 'set'));
    for (const handle of changed) this.collections.set(handle, new MembersWriter(handle, this.session));

    try {
      for (const [handle, writer] of this.collections) {
        handle.writing = backReferenceOf(handle.property) !== undefined;
        await writer.beforeRows();
        if (writer.changesOwner) this.touched.add(handle.owner);
      }

      await this.writeRows();
      for (const writer of this.collections.values()) await writer.afterRows();
      for (const step of this.lastSteps) await step();
    } finally {
      for (const handle of changed) handle.writing = false;
    }

    for (const [event, object] of this.written) await this.session.orm.events.fire(event, object);
  }

  private async writeRows(): Promise<void> {
    const unwritten = new Set([...this.graph.keys()].filter((object) => !stateOf(object).deleted));

    for (let pass = 1; unwritten.size > 0; pass++) {
      const before = unwritten.size;
      await (pass <= ORDERLY_PASSES ? this.writeUnblocked(unwritten) : this.writeAsFreed(unwritten));
      if (unwritten.size < before) continue;

      const chosen = [...unwritten].find((object) => this.canGoFirst(object));
      if (!chosen) throw circularReference([...unwritten][0] as object);
      await this.breakCircle(chosen);
      unwritten.delete(chosen);
    }
  }

  private async writeUnblocked(unwritten: Set<object>): Promise<void> {
    for (const object of unwritten) {
      if (this.blockers(object).length > 0) continue;

      await this.writeObject(object, []);
      unwritten.delete(object);
    }
  }

  /** Returns to each object once its blocker has a row. When all wait for each other, it breaks a circle. */
  private async writeAsFreed(unwritten: Set<object>): Promise<void> {
    const waitingFor = new Map<object, object[]>();
    const breakable: object[] = [];

    // The queue grows while it is walked, and so does `breakable`.
    const writeAll = async (queue: object[]): Promise<void> => {
      for (const object of queue) {
        if (!unwritten.has(object)) continue;

        const slots = this.blockers(object);
        const slot = slots.find(isRequired) ?? slots[0];
        if (slot) {
          const blocker = targetOf(object, slot);
          if (!waitingFor.get(blocker)?.push(object)) waitingFor.set(blocker, [object]);
          if (!isRequired(slot)) breakable.push(object);
          continue;
        }

        await this.writeObject(object, []);
        unwritten.delete(object);
        for (const freed of waitingFor.get(object) ?? []) queue.push(freed);
      }
    };

    await writeAll([...unwritten]);
    for (const object of breakable) {
      if (!unwritten.has(object) || !this.canGoFirst(object)) continue;

      await this.breakCircle(object);
      unwritten.delete(object);
      await writeAll(waitingFor.get(object) ?? []);
    }
  }

  /** The columns of an object that refer to rows which this save is yet to insert. */
  private blockers(object: object): Slot[] {
    const unsaved = layoutOf(object).toOneSlots.filter((slot) => currentValue(object, slot) === UNSAVED);

    for (const slot of unsaved) {
      if (!this.graph.has(targetOf(object, slot))) throw unsavedReference(object, slot.property.name);
    }
    return unsaved;
  }

  private canGoFirst(object: object): boolean {
    return isNew(object) && !this.blockers(object).some(isRequired);
  }

  /** Inserts one of the objects that wait for each other without its references, which follow later. */
  private async breakCircle(chosen: object): Promise<void> {
    const deferred = this.blockers(chosen);
    await this.writeObject(chosen, deferred);
    this.lastSteps.push(() => updateObject(chosen, deferred, this.session, true));
  }

  private async writeObject(object: object, deferred: readonly Slot[]): Promise<void> {
    const { snapshot } = stateOf(object);

    if (!snapshot) {
      await whileInserting(object, async () => {
        await this.ask('beforeInsert', object);
        await insertObject(object, this.session, deferred);
      });
      this.followMoves(
        object,
        layoutOf(object).toOneSlots.filter((slot) => currentValue(object, slot) !== null),
      );
      this.written.push(['afterInsert', object]);
      return;
    }

    refuseChangedId(object, snapshot);
    if (!this.touched.has(object) && changedSlots(object, snapshot).length === 0) return;

    await this.ask('beforeUpdate', object);
    const moved = layoutOf(object).toOneSlots.filter((slot) => hasChanged(object, slot, snapshot));
    await updateObject(object, changedSlots(object, snapshot), this.session);

    this.followMoves(object, moved);
    for (const slot of moved)
      this.deleteFormer(slot.property as ToOneProperty, layoutOf(object).stored(snapshot, slot.column));
    this.written.push(['afterUpdate', object]);
  }

  private async ask(event: DomainEventName, object: object): Promise<void> {
    const { orm } = this.session;
    if (!orm.events.heard(event, object)) return;

    const changesSince = watchEvent(object);
    try {
      if (!(await orm.events.fire(event, object))) throw new Cancelled(object, event);
    } finally {
      const { collections, undo } = changesSince();
      orm.transaction()?.onUndo(undo);
      if (collections.length > 0) this.lastSteps.push(() => this.writeAfterEvent(object, collections));
    }
  }

  /** Writes the collections that an event changed, with the objects that it brought in. */
  private writeAfterEvent(object: object, collections: readonly Members[]): Promise<void> {
    const unwritten = [...graphOf(object)].filter(([other]) => !this.graph.has(other));
    return new GraphWriter(new Map(unwritten), this.session).write(collections);
  }

  /** A member that was given its owner directly needs a place in the owner's list, unless this save gives it one. */
  private followMoves(object: object, slots: readonly Slot[]): void {
    for (const { property } of slots) {
      const { inverse, name } = property as ToOneProperty;
      if (inverse?.kind !== 'toMany' || !inverse.indexColumn) continue;

      const owner = (peekHandle(object, name) as ToOne | undefined)?.target;
      const list = owner ? (peekHandle(owner, inverse.name) as Members | undefined) : undefined;
      if (list && this.collections.get(list)?.places(object)) continue;

      this.lastSteps.push(async () => {
        await appendToList(inverse as ToManyProperty, object, this.session);
        list?.outdate();
      });
    }
  }

  private deleteFormer({ cascade, target }: ToOneProperty, id: unknown): void {
    if (!cascade.orphans || id === null) return;

    const { session } = this;
    this.lastSteps.push(async () => deleteObjects(await loadByIds(target, [id], { session }), session));
  }
}

function targetOf(object: object, { property }: Slot): object {
  return (peekHandle(object, property.name) as ToOne).target as object;
}

function isRequired({ column }: Slot): boolean {
  return !column.nullable;
}

function circularReference(first: object): SangrealError {
  return new SangrealError('E_CIRCULAR_REFERENCE', `New objects require each other, starting with ${labelOf(first)}.`, {
    hint: 'Make one of the references nullable.',
  });
}
