import { SangrealError } from '@sangreal/core';
import { convertValue } from '@sangreal/validation';
import type { Members } from '../associations/members';
import type { Row } from '../connection/statement';
import { Orm } from '../orm';
import { loadRow } from '../query/run/load';
import { requireTransaction } from '../query/run/run-query';
import { dirtyPropertyNames } from './dirty';
import { labelOf, layoutOf, peekHandle, sessionFor, stateOf } from './entity-state';
import { alreadyDeleted, notSaved } from './errors';
import { catchUp, forgetOnRollback, reset, snapshotIn } from './hydrate';

type Fields = Record<string, unknown>;

export async function refresh<T extends object>(object: T): Promise<T> {
  reset(object, await currentRow(object, 'refreshed', false));
  (object as unknown as { clearErrors(): void }).clearErrors();
  await Orm.current().events.fire('onLoad', object);
  return object;
}

export async function lock<T extends object>(object: T): Promise<T> {
  requireTransaction(Orm.current());
  catchUp(object, await currentRow(object, 'locked', true));
  return object;
}

export function discard(object: object): void {
  const state = stateOf(object);
  state.session?.evict(object);
  state.session = undefined;
}

export function attach<T extends object>(object: T): T {
  const session = Orm.current().session();
  const other = session.find(layoutOf(object).model.root, savedId(object, 'attached'));

  if (other && other !== object) {
    throw new SangrealError('E_DUPLICATE_INSTANCE', `This session already has another object for ${labelOf(object)}.`, {
      hint: 'Use merge(), which copies the changes onto that one.',
    });
  }

  session.add(object);
  return object;
}

export function isAttached(object: object): boolean {
  return Orm.current().sharedSession()?.contains(object) ?? false;
}

/** Whether a version, such as one from a form, is other than the object's. No version at all is not stale. */
export function isStale(object: object, version: unknown): boolean {
  if (version === undefined || version === null || version === '' || !layoutOf(object).versionSlot) return false;
  return convertValue('int', version) !== (object as Fields).version;
}

export function isDirty(object: object, name: string | undefined): boolean {
  const names = dirtyPropertyNames(object);
  return name === undefined ? names.length > 0 : names.includes(layoutOf(object).model.property(name).name);
}

/** What the row had for a property when it was last read or written. For a to-one, that is the id. */
export function persistentValue(object: object, name: string): unknown {
  const layout = layoutOf(object);
  const property = layout.model.property(name);
  const { snapshot } = stateOf(object);

  if (!snapshot) return null;
  if (property.kind === 'value' || property.kind === 'toOne') return layout.stored(snapshot, property.column);
  if (property.kind !== 'embedded')
    return (peekHandle(object, name) as Members | undefined)?.stored?.map(({ member }) => member);

  const stored: Fields = {};
  layout.assign(stored, snapshot);
  return stored[name];
}

function savedId(object: object, action: string): unknown {
  const { snapshot, deleted, id } = stateOf(object);
  if (!snapshot) throw notSaved(object, action);
  if (deleted) throw alreadyDeleted(object);
  return id;
}

async function currentRow(object: object, action: string, locked: boolean): Promise<Row> {
  const orm = Orm.current();
  const { model } = layoutOf(object);
  const session = sessionFor(object, orm);

  const row = await loadRow(model, savedId(object, action), { session, lock: locked });
  if (!row) throw alreadyDeleted(object);

  forgetOnRollback([object], session);
  return snapshotIn(model, row);
}
