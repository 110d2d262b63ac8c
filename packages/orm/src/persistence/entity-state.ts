import { Stamp, type Class } from '@sangreal/core';
import type { Handle } from '../associations/handle';
import type { Gate } from '../connection/gate';
import type { Row } from '../connection/statement';
import type { EntityModel } from '../model/entity-model';
import { isDomainClass } from '../model/domain-class';
import { Orm } from '../orm';
import type { Transaction } from '../transaction/transaction';
import { Layout } from './layout';
import type { Session } from './session';

export const NO_HANDLES: readonly Handle[] = [];

/** What the ORM remembers of one domain object. */
export class EntityState {
  layout: Layout | undefined = undefined;
  /** The id that its row has. */
  id: unknown = undefined;
  /** The row as it was last read or written, in the order of `model.columns`. A new object has none. */
  snapshot: Row | undefined = undefined;
  session: Session | undefined = undefined;
  /** The result that it came with, whose associations load together. */
  batch: readonly object[] | undefined = undefined;
  /** Those that have been used. They are few, and a map for each object would be larger than the object. */
  handles = NO_HANDLES;
  readOnly = false;
  deleted = false;
  inserting = false;
  /** Lets the saves of one transaction, or of none, take turns. */
  saves: { readonly gate: Gate; readonly transaction: Transaction | undefined } | undefined = undefined;
}

class WithState extends Stamp {
  readonly #state = new EntityState();

  static peek(object: object): EntityState | undefined {
    return #state in object ? object.#state : undefined;
  }

  static of(object: object): EntityState {
    return #state in object ? object.#state : new WithState(object).#state;
  }
}

export const stateOf = WithState.of;
export const peekState = WithState.peek;

/** An object's handle for one association, if that has been used. */
export function peekHandle(object: object, name: string): Handle | undefined {
  for (const handle of stateOf(object).handles) if (handle.property.name === name) return handle;
  return undefined;
}

export function layoutOf(object: object): Layout {
  const state = stateOf(object);
  return (state.layout ??= Layout.of(Orm.current().model(object.constructor as Class)));
}

/** The model of a domain object; nothing for any other value. */
export function modelOf(value: unknown): EntityModel | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  return peekState(value)?.layout?.model ?? (isDomainClass(value.constructor) ? layoutOf(value).model : undefined);
}

export function isNew(object: object): boolean {
  return stateOf(object).snapshot === undefined;
}

/** Whether an object has a row. Its id does not tell, since that may be assigned. */
export function isStored(object: object): boolean {
  return !isNew(object) && !stateOf(object).deleted;
}

/** The session that an object's associations load into. */
export function sessionFor(object: object, orm: Orm): Session {
  const { session } = stateOf(object);
  return session?.orm === orm ? session : orm.session();
}

/** Tells an object's session that one of its associations holds something that a bulk write can put out of date. */
export function noteHolder(object: object): void {
  stateOf(object).session?.noteHolder(object);
}

/** `Album 7`, or `a new Album`, for messages. */
export function labelOf(object: object): string {
  const { snapshot, id } = stateOf(object);
  const { name } = object.constructor;
  if (!snapshot) return `a new ${name}`;
  return `${name} ${typeof id === 'object' && id?.constructor === Object ? `(${Object.values(id).join(', ')})` : String(id)}`;
}
