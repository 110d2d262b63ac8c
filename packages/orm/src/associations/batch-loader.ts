import type { ToOneProperty } from '../model/properties';
import { Orm } from '../orm';
import { isNew, sessionFor, stateOf } from '../persistence/entity-state';
import { idKey } from '../persistence/ids';
import type { Session } from '../persistence/session';
import { loadByIds, loadMembers } from '../query/run/load';
import { handleOf } from './accessors';
import { BatchUsage } from './batch-usage';
import type { Handle } from './handle';
import { shapeOf, type Entry } from './member-changes';
import type { Members } from './members';
import type { ToOne } from './to-one';

/** Loads one association for every object of the result that the handle's owner came with. */
export function loadWithBatch(handle: Handle): Promise<void> {
  const orm = Orm.current();
  const { owner, loading } = handle;

  // Waiting for another transaction's query could be waiting for oneself.
  if (loading && loading.transaction === orm.transaction()) return loading.done;

  handle.unreadIn = undefined;
  return loadHandles([handle, ...unloadedSiblings(handle)], sessionFor(owner, orm));
}

function unloadedSiblings({ owner, property }: Handle): Handle[] {
  const { batch } = stateOf(owner);
  if (!batch || batch.length < 2) return [];

  const usage = BatchUsage.of(batch, property);
  if (!usage.beginLoad()) return [];

  const siblings = batch
    .filter((other) => other !== owner && other instanceof property.owner.type)
    .map((other) => handleOf(other, property.name))
    .filter(({ loading, loaded }) => !loading && !loaded);

  if (siblings.length > 0) usage.noteLoaded(siblings.length);
  for (const sibling of siblings) sibling.unreadIn = usage;
  return siblings;
}

/** Loads those of the handles that are not loaded, in one query. They are all for the same property. */
export function loadHandles(all: readonly Handle[], session: Session): Promise<void> {
  const handles = all.filter(({ loaded }) => !loaded);
  const [first] = handles;
  if (!first) return Promise.resolve();

  const { property } = first;
  const work =
    property.kind === 'toOne'
      ? loadTargets(handles as ToOne[], property, session)
      : loadCollections(handles as Members[], session);

  const done = work.finally(() => {
    for (const handle of handles) if (handle.loading === loading) handle.loading = undefined;
  });
  const loading = { done, transaction: session.orm.transaction() };

  for (const handle of handles) handle.loading = loading;
  if (session.shared && loading.transaction?.hasWritten)
    loading.transaction.onUndo(() => handles.forEach((handle) => handle.outdate()));
  return done;
}

async function loadTargets(handles: readonly ToOne[], { target }: ToOneProperty, session: Session): Promise<void> {
  const wanted = handles.map(({ key }) => key);
  const found = new Map<unknown, object>();
  const missing = new Map<unknown, unknown>();

  for (const id of wanted) {
    const known = session.find(target, id);
    if (known) found.set(idKey(target, id), known);
    else missing.set(idKey(target, id), id);
  }

  if (missing.size > 0) {
    for (const object of await loadByIds(target, [...missing.values()], { session })) {
      found.set(idKey(target, stateOf(object).id), object);
    }
  }

  // Those that the session already had belong to the result too, or the next level would load them one by one.
  if (found.size > missing.size && found.size > 1) {
    const batch = [...found.values()];
    for (const object of batch) stateOf(object).batch = batch;
  }

  handles.forEach((handle, index) => {
    const unchanged = !handle.loaded && handle.key === wanted[index];
    if (unchanged) handle.target = found.get(idKey(target, handle.key)) ?? null;
  });
}

async function loadCollections(handles: readonly Members[], session: Session): Promise<void> {
  const { property } = handles[0] as Members;
  const { owner: model, name } = property;
  const keyOf = ({ owner }: Members): unknown => idKey(model, stateOf(owner).id);

  const saved = handles.filter(({ owner }) => !isNew(owner));
  const groups = new Map<unknown, Entry[]>(saved.map((handle) => [keyOf(handle), []]));
  const ids = new Map(saved.map((handle) => [keyOf(handle), stateOf(handle.owner).id]));
  const rows = saved.length > 0 ? await loadMembers(model, name, [...ids.values()], { session }) : [];

  for (const [ownerId, key, member] of rows) {
    // A row that was given its owner directly has no key, and so is in no map.
    if (key !== null || shapeOf(property) !== 'map') groups.get(idKey(model, ownerId))?.push({ member, key });
  }

  for (const handle of handles) {
    if (handle.loaded) continue;

    handle.stored = groups.get(keyOf(handle)) ?? [];
    handle.stale = false;
    for (const { member } of handle.stored) pointBack(handle, member);
  }
}

// Without this, a member would load a second copy of an owner that the session no longer has.
function pointBack(handle: Members, member: unknown): void {
  const back = handle.backOf(member);
  if (back && !back.loaded && back.pointsAt(handle.owner)) back.target = handle.owner;
}
