import { didYouMean, SangrealError, type Class } from '@sangreal/core';
import { isPending, type MaybePromise } from '../connection/statement';
import type { Domain } from '../domain';

const EVENTS = [
  'beforeValidate',
  'beforeInsert',
  'afterInsert',
  'beforeUpdate',
  'afterUpdate',
  'beforeDelete',
  'afterDelete',
  'onLoad',
] as const;

const BULK_EVENTS = ['afterDeleteAll', 'afterUpdateAll'] as const;

export type DomainEventName = (typeof EVENTS)[number];

/** Methods named after events, which may be async. A `before…` write event that returns false cancels the write. */
export type DomainListener<T = Domain<unknown>> = { [Event in DomainEventName]?: (object: T) => unknown } & {
  /** `deleteAll` loads no objects, so it gives ids, in batches, for each class whose rows it removed. */
  afterDeleteAll?: (type: Class<Domain<unknown>>, ids: readonly unknown[]) => unknown;
  /** So does `updateAll`, with the properties that it set; and a collection that writes only a member's reference. */
  afterUpdateAll?: (type: Class<Domain<unknown>>, ids: readonly unknown[], properties: readonly string[]) => unknown;
};

interface Subscription {
  readonly listener: DomainListener<never>;
  readonly type: Class | undefined;
}

type Hooks = { [Event in DomainEventName]?: (argument?: unknown) => unknown };

/** The bean `domainEvents`: hears of what happens to any domain object, after the object's own methods have. */
export class DomainEvents {
  private subscriptions: readonly Subscription[] = [];

  /** Listens to every domain class, or to one and its subclasses. Returns a way to stop. */
  addListener(listener: DomainListener): () => void;
  addListener<T extends object>(type: Class<T>, listener: DomainListener<T>): () => void;
  addListener(first: Class | DomainListener, second?: DomainListener<never>): () => void {
    const subscription = second
      ? { type: first as Class, listener: second }
      : { type: undefined, listener: first as DomainListener };

    if (![...EVENTS, ...BULK_EVENTS].some((event) => typeof subscription.listener[event] === 'function')) {
      throw new SangrealError('E_INVALID_LISTENER', 'A listener has no method that is named after an event.', {
        hint: didYouMean(Object.keys(subscription.listener)[0] ?? '', EVENTS) ?? `The events are ${EVENTS.join(', ')}.`,
      });
    }

    this.subscriptions = [...this.subscriptions, subscription];
    return () => void (this.subscriptions = this.subscriptions.filter((other) => other !== subscription));
  }

  /** @internal Those who hear of a bulk write that may meet rows of this class. */
  bulkListeners(written: Class, event: (typeof BULK_EVENTS)[number] = 'afterDeleteAll'): DomainListener<never>[] {
    const overlaps = (type: Class): boolean =>
      type === written || type.prototype instanceof written || written.prototype instanceof type;
    const listening = this.subscriptions.filter(({ listener, type }) => listener[event] && (!type || overlaps(type)));
    return listening.map(({ listener }) => listener);
  }

  /** @internal */
  heard(event: DomainEventName, object: object): boolean {
    if ((object as Hooks)[event]) return true;

    for (const subscription of this.subscriptions) if (hears(subscription, event, object)) return true;
    return false;
  }

  /** @internal Gives false when a `before…` write event was cancelled. */
  fire(event: DomainEventName, object: object, argument?: unknown): MaybePromise<boolean> {
    if (!this.heard(event, object)) return true;

    const listening = this.subscriptions.filter((subscription) => hears(subscription, event, object));
    const calls = [
      () => (object as Hooks)[event]?.(argument),
      ...listening.map(
        ({ listener }) =>
          () =>
            listener[event]?.(object as never),
      ),
    ];
    return callInTurn(calls, event.startsWith('before') && event !== 'beforeValidate');
  }
}

function hears({ listener, type }: Subscription, event: DomainEventName, object: object): boolean {
  return listener[event] !== undefined && (!type || object instanceof type);
}

function callInTurn([call, ...rest]: readonly (() => unknown)[], cancellable: boolean): MaybePromise<boolean> {
  if (!call) return true;

  const next = (result: unknown): MaybePromise<boolean> =>
    cancellable && result === false ? false : callInTurn(rest, cancellable);
  const result = call();
  return isPending(result) ? Promise.resolve(result).then(next) : next(result);
}
