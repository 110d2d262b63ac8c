import { errorsOf, settleBinding, validateObject } from '@sangreal/validation';
import { handleOf } from '../associations/accessors';
import type { Members } from '../associations/members';
import { Orm } from '../orm';
import { loadByIds } from '../query/run/load';
import { dirtyPropertyNames } from './dirty';
import { isNew, layoutOf, peekHandle, stateOf } from './entity-state';
import { alreadyDeleted, OptimisticLockingError } from './errors';
import { cascadeTargets } from './graph';
import { toId } from './ids';
import { isStale } from './instance';
import { refuse, save, type SaveOptions } from './save';
import type { Session } from './session';

type Fields = Record<string, unknown>;

/** Copies the changes of an object, and of what it owns, onto the session's own objects, and saves those. */
export async function merge<T extends object>(object: T, options?: SaveOptions): Promise<T | null> {
  const { model } = layoutOf(object);
  const { snapshot, deleted } = stateOf(object);
  if (deleted) throw alreadyDeleted(object);

  const orm = Orm.current();
  if (await hasRefusedValues(object)) return refuse(object, orm, options?.failOnError ?? orm.settings.failOnError);

  const fields = object as Fields;
  const parts = (): Fields => Object.fromEntries(model.id.parts.map(({ name }) => [name, fields[name]]));
  const id = toId(model, snapshot ? object : model.id.generator === 'composite' ? parts() : fields.id);
  if (id === undefined) return save(object, options);

  const session = orm.session();
  const managed = session.find(model, id) ?? (await loadByIds(model, [id], { session }))[0];
  if (managed === object || (!managed && !snapshot && model.id.generator !== 'identity')) return save(object, options);

  // Nothing is copied until every row is known to be as it was.
  for (const [from, to] of await pairUp(object, managed, session)) {
    for (const name of isNew(from) ? givenNames(from) : dirtyPropertyNames(from)) copyProperty(from, to, name);
  }

  const saved = await save(managed as T, options);

  // After a failure the caller has only the object that it gave.
  errorsOf(object).remove();
  if (!saved) for (const error of errorsOf(managed as T)) errorsOf(object).add(error);
  return saved;
}

/** A value that a binding refused is no change, so the copy would be saved without it. */
async function hasRefusedValues(object: object): Promise<boolean> {
  await settleBinding(object);
  return errorsOf(object).fieldErrors.some(({ bindingFailure }) => bindingFailure) && !(await validateObject(object));
}

/** The object and the stored ones that its save would reach, each with the session's object for the same row. */
async function pairUp(root: object, managed: object | undefined, session: Session): Promise<Map<object, object>> {
  if (!managed || isStale(managed, (root as Fields).version)) throw new OptimisticLockingError(root);
  const pairs = new Map([[root, managed]]);

  // A map also visits what is added to it on the way.
  for (const [from, to] of pairs) {
    for (const handle of stateOf(from).handles) {
      const { name } = handle.property;

      for (const [, member] of cascadeTargets(handle)) {
        if (isNew(member) || pairs.has(member)) continue;

        // The save cascades only into what is loaded.
        await Promise.all([settleBinding(member), handleOf(to, name).ensureLoaded()]);
        const twin = handleOf(to, name).objects.includes(member)
          ? member
          : session.find(layoutOf(member).model, stateOf(member).id);
        if (twin === member) continue;

        const isLate = twin && dirtyPropertyNames(member).length > 0 && isStale(twin, (member as Fields).version);
        if (isLate) throw new OptimisticLockingError(member);
        if (twin) pairs.set(member, twin);
      }
    }
  }
  return pairs;
}

/** The properties that a new object was given, null included. */
function givenNames(object: object): string[] {
  const { valueSlots, dateCreated, lastUpdated } = layoutOf(object);

  const values = valueSlots.filter(
    (slot) => slot !== dateCreated && slot !== lastUpdated && slot.property.kind === 'value',
  );
  const given = values.map(({ path }) => path[0] as string).filter((name) => (object as Fields)[name] !== undefined);
  const linked = dirtyPropertyNames(object).filter((name) => peekHandle(object, name));
  return [...new Set([...given, ...linked])];
}

function copyProperty(from: object, to: object, name: string): void {
  const property = layoutOf(from).model.property(name);

  if (property.kind === 'value' || property.kind === 'embedded' || property.kind === 'toOne') {
    (to as Fields)[name] = (from as Fields)[name];
    return;
  }

  const target = handleOf(to, name) as Members;
  for (const change of (handleOf(from, name) as Members).changes) {
    target.addChange(change);
    if (change.action === 'add') target.backOf(change.member)?.set(to);
  }
}
