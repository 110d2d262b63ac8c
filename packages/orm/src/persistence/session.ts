import { Context, ContextKey } from '@sangreal/core';
import type { Validateable } from '@sangreal/validation';
import { checkChoice, FLUSH_MODES, type FlushMode } from '../connection/settings';
import type { MaybePromise } from '../connection/statement';
import type { EntityModel } from '../model/entity-model';
import type { Association } from '../model/properties';
import type { Orm } from '../orm';
import type { Transaction } from '../transaction/transaction';
import { hasChanges } from './dirty';
import { layoutOf, stateOf } from './entity-state';
import { Holders } from './holders';
import { idKey } from './ids';
import { save } from './save';

export const SESSION = new ContextKey<Session>('ORM session');
const FLUSHING = new ContextKey<Session>('session that is being flushed');

/** The objects that a request, script or `withSession` has loaded: one for each row. */
export interface DomainSession {
  /** When this session writes changed objects without a `save`. It starts as `dataSource.flushMode`. */
  flushMode: FlushMode;
  /** Saves every changed object, and throws if one is invalid. */
  flush(): Promise<void>;
  /** Forgets every object, which frees their memory. Their changes are not written. */
  clear(): void;
  /** Whether this is the session's object for its row. */
  contains(object: object): boolean;
}

const leadsTo = (association: Association, { root }: EntityModel): boolean =>
  association.kind !== 'values' && association.target.root === root;

export class Session implements DomainSession {
  /** While above zero, a save is running, and its own queries must not start another. */
  saving = 0;
  /** Later queries use it too. Otherwise it serves one result, such as a batch of a stream. */
  shared = false;
  private mode: FlushMode;
  private hierarchies: Map<EntityModel, Map<unknown, object>> | undefined;
  /** Objects that a bulk write put out of date, whose changes a flush must still write. */
  private outdated: Set<object> | undefined;
  /** Made by the first bulk write. */
  private holders: Holders | undefined;
  /** The flush that a query began, which other queries of the same transaction wait for. */
  private flushing: { readonly done: Promise<void>; readonly transaction: Transaction | undefined } | undefined;

  constructor(readonly orm: Orm) {
    this.mode = orm.settings.flushMode;
  }

  get flushMode(): FlushMode {
    return this.mode;
  }

  set flushMode(mode: FlushMode) {
    checkChoice('flushMode', mode, FLUSH_MODES, 'E_INVALID_OPTION');
    this.mode = mode;
  }

  shareIn(context: Context): Context {
    this.shared = true;
    return context.set(SESSION, this);
  }

  /** The loaded object with this id, if it is of the model's class. */
  find(model: EntityModel, id: unknown): object | undefined {
    const object = this.hierarchies?.get(model.root)?.get(idKey(model, id));
    return object instanceof model.type ? object : undefined;
  }

  /** The objects of a model's whole hierarchy, by `idKey`. */
  objectsOf({ root }: EntityModel): Map<unknown, object> {
    let objects = (this.hierarchies ??= new Map()).get(root);
    if (!objects) this.hierarchies.set(root, (objects = new Map()));
    return objects;
  }

  /** Makes a saved object the one for its row. */
  add(object: object): void {
    const state = stateOf(object);
    const { model } = layoutOf(object);

    if (state.session !== this) state.session?.evict(object);
    this.objectsOf(model).set(idKey(model, state.id), object);
    state.session = this;
    this.holders?.add(object);
  }

  noteHolder(object: object): void {
    if (this.holders && this.contains(object)) this.holders.add(object);
  }

  contains(object: object): boolean {
    const { layout, id } = stateOf(object);
    return layout !== undefined && id !== undefined && this.find(layout.model, id) === object;
  }

  evict(object: object): void {
    this.outdated?.delete(object);
    this.holders?.delete(object);
    if (!this.contains(object)) return;

    const { model } = layoutOf(object);
    this.objectsOf(model).delete(idKey(model, stateOf(object).id));
  }

  /** For when rows have changed behind the objects' backs. Collections that hold such objects load again too. */
  evictAll(model: EntityModel): void {
    if (this.mode !== 'manual')
      for (const object of this.objectsOf(model).values()) (this.outdated ??= new Set()).add(object);
    this.hierarchies?.delete(model.root);

    const holders = (this.holders ??= new Holders());
    holders.deleteAll(model.root);

    for (const [root, objects] of this.hierarchies ?? []) {
      if (!root.family.some(({ associations }) => associations.some((each) => leadsTo(each, model)))) continue;

      for (const object of holders.take(root, model.root) ?? objects.values()) {
        for (const handle of stateOf(object).handles) if (handle.holds(model)) handle.outdate();
      }
    }
  }

  clear(): void {
    this.hierarchies = undefined;
    this.outdated = undefined;
    this.holders = undefined;
  }

  changed(): object[] {
    const changed = new Set<object>();
    const check = (object: object): void => {
      if (!stateOf(object).readOnly && hasChanges(object)) changed.add(object);
    };

    for (const objects of this.hierarchies?.values() ?? []) objects.forEach(check);
    this.outdated?.forEach(check);
    return [...changed];
  }

  async flush(): Promise<void> {
    for (const object of this.changed()) {
      // One that is known to be invalid has had its failure reported already.
      const skipped = stateOf(object).deleted || (object as Validateable).hasErrors();
      if (!skipped) await save(object, { failOnError: true });
    }
  }

  beforeQuery(): MaybePromise<void> {
    if (this.mode !== 'auto') return undefined;

    const context = Context.current();
    const transaction = this.orm.transaction();
    if (this.flushing) {
      const waits = this.flushing.transaction === transaction && context.get(FLUSHING) !== this;
      return waits ? this.flushing.done : undefined;
    }
    if (this.saving > 0 || this.changed().length === 0) return undefined;

    const flushed = context
      .child()
      .set(FLUSHING, this)
      .run(() => this.flush());
    this.flushing = { done: flushed.finally(() => (this.flushing = undefined)), transaction };
    return this.flushing.done;
  }
}
