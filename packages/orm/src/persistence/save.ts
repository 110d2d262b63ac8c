import { Context, didYouMean, SangrealError } from '@sangreal/core';
import {
  errorsOf,
  hasUnreadErrors,
  rejectField,
  reportNested,
  settleBinding,
  validateObject,
  ValidationError,
} from '@sangreal/validation';
import { DatabaseError } from '../connection/database-error';
import { Gate } from '../connection/gate';
import { isPending, type MaybePromise } from '../connection/statement';
import type { ToOneProperty } from '../model/properties';
import { Orm } from '../orm';
import { atomically } from '../transaction/with-transaction';
import { changedSlots } from './dirty';
import { labelOf, layoutOf, stateOf, type EntityState } from './entity-state';
import { alreadyDeleted, Cancelled, Duplicate, waitedForSave } from './errors';
import { graphOf } from './graph';
import { Session } from './session';
import { GraphWriter } from './write/graph-writer';
import { insertObject, whileInserting } from './write/insert';
import { refuseChangedId, updateObject } from './write/update';

/** What `save` takes. */
export interface SaveOptions {
  /** Throws a `ValidationError` instead of returning null. */
  failOnError?: boolean | undefined;
  /** With false, no constraint is checked. */
  validate?: boolean | undefined;
  /** With false, only the object's own constraints are checked, and not those of what it owns. */
  deepValidate?: boolean | undefined;
  /** Changes nothing, since every save writes at once. It is accepted for those who come from Grails. */
  flush?: boolean | undefined;
}

const OPTIONS = ['failOnError', 'validate', 'deepValidate', 'flush'];

export async function save<T extends object>(object: T, options: SaveOptions = {}): Promise<T | null> {
  for (const name in options) {
    if (OPTIONS.includes(name)) continue;
    throw new SangrealError('E_INVALID_OPTION', `save has no option "${name}".`, { hint: didYouMean(name, OPTIONS) });
  }

  const orm = Orm.current();
  const session = sessionToWriteIn(object, orm);
  const failOnError = options.failOnError ?? orm.settings.failOnError;
  const state = stateOf(object);

  const gate = gateOf(state, orm);
  const turn = gate?.enter();
  if (turn) await turn;

  session.saving++;
  try {
    if (state.deleted) throw alreadyDeleted(object);

    // Each await is skipped when there is nothing to wait for, which on SQLite is the usual case.
    const valid =
      options.validate === false ? settleGraph(object) : validateObject(object, { deep: options.deepValidate });
    if (!(isPending(valid) ? await valid : valid)) return refuse(object, orm, failOnError);
    if (options.deepValidate === false) await settleGraph(object);

    const written = isPlainWrite(object, orm) ? writeAlone(object, session) : writeGraph(object, session);
    if (isPending(written)) await written;
    return object;
  } catch (error) {
    if (error instanceof Duplicate) return refuseDuplicate(object, error, orm, failOnError);
    if (await isUnnamedDuplicate(object, error)) return refuse(object, orm, failOnError);
    if (!(error instanceof Cancelled)) throw error;
    if (!failOnError) return null;

    throw new SangrealError(
      'E_WRITE_CANCELLED',
      `${error.event} returned false for ${labelOf(error.object)}, so nothing was saved.`,
    );
  } finally {
    session.saving--;
    gate?.leave();
    if (gate?.isFree) state.saves = undefined;
  }
}

/**
 * Two saves of one object would each take the other for a rival. One in another transaction gets no gate, since it may
 * be a part of the first: an event's, for one.
 */
function gateOf(state: EntityState, orm: Orm): Gate | undefined {
  const transaction = orm.transaction();
  state.saves ??= { gate: new Gate(orm.settings.lockTimeout, waitedForSave, { onlyWhenStuck: true }), transaction };
  return state.saves.transaction === transaction ? state.saves.gate : undefined;
}

/** Outside a unit of work, an object stays with those that it was loaded with. */
export function sessionToWriteIn(object: object, orm: Orm): Session {
  const own = stateOf(object).session;
  return orm.sharedSession() ?? (own?.orm === orm ? own : new Session(orm));
}

/** Whether one statement does it all, so that no transaction is needed. */
function isPlainWrite(object: object, orm: Orm): boolean {
  const { snapshot, handles } = stateOf(object);
  const { tables, model } = layoutOf(object);
  const { events, dialect, database } = orm;

  if (tables.length > 1) return false;
  if (events.heard(snapshot ? 'beforeUpdate' : 'beforeInsert', object)) return false;
  if (events.heard(snapshot ? 'afterUpdate' : 'afterInsert', object)) return false;

  for (const handle of handles) {
    const { cascade, inverse } = handle.property as ToOneProperty;
    if (handle.property.kind !== 'toOne' || cascade.save || cascade.orphans) return false;
    if ((inverse?.kind === 'toMany' && inverse.indexColumn) || handle.objects[0] === object) return false;
  }

  // On PostgreSQL, a refused row would take the rest of the transaction with it, unless it has a savepoint.
  const mayBeRefused = model.uniques.size > 0 || model.id.generator !== 'identity' || database.sandbox !== undefined;
  return !(dialect.name === 'postgres' && mayBeRefused && orm.transaction());
}

function writeAlone(object: object, session: Session): MaybePromise<unknown> {
  const { snapshot } = stateOf(object);
  if (!snapshot) return whileInserting(object, () => insertObject(object, session));

  refuseChangedId(object, snapshot);
  const slots = changedSlots(object, snapshot);
  return slots.length > 0 ? updateObject(object, slots, session) : undefined;
}

function writeGraph(object: object, session: Session): Promise<void> {
  return atomically(session, () => new GraphWriter(graphOf(object), session).write());
}

/** Without validation, nothing else loads the rows that a binding named. */
async function settleGraph(root: object): Promise<true> {
  // Settling one object can add others to the graph.
  for (let settled = false; !settled;) {
    const waiting = [...graphOf(root).keys()].flatMap((object) => settleBinding(object) ?? []);
    await Promise.all(waiting);
    settled = waiting.length === 0;
  }
  return true;
}

/** MariaDB names only the index, so with a legacy one it takes another validation to find the property. */
async function isUnnamedDuplicate(object: object, error: unknown): Promise<boolean> {
  const isDuplicate = error instanceof DatabaseError && error.code === 'E_UNIQUE_VIOLATION';
  return isDuplicate && layoutOf(object).model.uniques.size > 0 && !(await validateObject(object));
}

function refuseDuplicate(root: object, { object, field }: Duplicate, orm: Orm, failOnError: boolean): null {
  const path = graphOf(root).get(object);
  rejectField(object, field, 'unique');
  if (object !== root) reportNested(root, path ?? '', object);
  return refuse(root, orm, failOnError);
}

export function refuse(object: object, orm: Orm, failOnError: boolean): null {
  if (failOnError) throw new ValidationError(errorsOf(object));
  if (orm.application.environment !== 'development') return null;

  const warn = (): void => {
    if (!hasUnreadErrors(object)) return;
    const advice = 'Check what save() returns, or pass { failOnError: true }.';
    orm.log.warn(
      `Saving ${labelOf(object)} failed, and nothing read its errors. ${advice}\n${errorsOf(object).toString()}`,
    );
  };

  const context = Context.current();
  if (context.unit) context.onEnd(warn);
  else setImmediate(warn);
  return null;
}
