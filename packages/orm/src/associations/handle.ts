import { settleBinding } from '@sangreal/validation';
import type { EntityModel } from '../model/entity-model';
import type { Association } from '../model/properties';
import type { Transaction } from '../transaction/transaction';
import type { BatchUsage } from './batch-usage';

/** Compiled views call this method to skip a promise. It gives the value, or the handle while that is not loaded. */
const LOADED: unique symbol = Symbol.for('sangreal.loaded');

/** The place of a binding among the changes of an association. */
export interface Reservation {
  readonly action: 'reserved';
}

/** One association of one object: what `album.artist` and `album.songs` give. */
export abstract class Handle<Property extends Association = Association> implements PromiseLike<unknown> {
  /** The query that is fetching its value, and the transaction that the query runs in. */
  loading: { readonly done: Promise<void>; readonly transaction: Transaction | undefined } | undefined = undefined;

  /** It was loaded along with another object's, and nothing has read it yet. */
  unreadIn: BatchUsage | undefined = undefined;

  /** The bindings of it that still wait for rows. Setting or resetting it drops them. */
  protected reservations: Set<Reservation> | undefined = undefined;

  constructor(
    readonly owner: object,
    readonly property: Property,
  ) {}

  abstract get loaded(): boolean;

  /** What awaiting it gives. It must be loaded. */
  abstract get value(): unknown;

  /** Whether it is a collection with changes to write. A to-one's change shows in its column instead. */
  abstract get membersChanged(): boolean;

  /** The domain objects that it holds in memory. */
  abstract get objects(): object[];

  abstract set(value: unknown): void;

  /** Drops its changes and what it loaded. */
  abstract reset(): void;

  /** Its owner's row was read again. It keeps the objects that it holds, since they may have edits to save. */
  abstract followRow(): void;

  /** Makes it load again, and keeps its changes. */
  abstract outdate(): void;

  /** Loads it together with the same association of the rest of its owner's result. */
  abstract load(): Promise<void>;

  get subject(): string {
    return `${this.owner.constructor.name}.${this.property.name}`;
  }

  get isBinding(): boolean {
    return this.reservations !== undefined && this.reservations.size > 0;
  }

  /** Keeps the place of a binding that must wait. The function that it gives does the work as if it had not waited. */
  reserve(): (work: () => void) => void {
    const reservation: Reservation = { action: 'reserved' };
    (this.reservations ??= new Set()).add(reservation);
    const inPlace = this.keepPlace?.(reservation);

    return (work) => {
      const { reservations } = this;
      if (!reservations?.has(reservation)) return;

      try {
        if (inPlace) inPlace(work);
        else work();
      } finally {
        this.reservations = reservations;
      }
      reservations.delete(reservation);
    };
  }

  async ensureLoaded(): Promise<void> {
    while (!this.loaded) await this.load();
    this.noteRead();
  }

  holds(model: EntityModel): boolean {
    return this.property.kind !== 'values' && this.property.target.root === model.root;
  }

  then<Result = unknown, Recovery = never>(
    resolved?: ((value: unknown) => Result | PromiseLike<Result>) | null,
    rejected?: ((reason: unknown) => Recovery | PromiseLike<Recovery>) | null,
  ): Promise<Result | Recovery> {
    return this.resolve().then(resolved, rejected);
  }

  [LOADED](): unknown {
    return this.loaded && !this.isBinding ? this.read() : this;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `[${this.subject}${this.loaded ? '' : ', not loaded'}]`;
  }

  protected keepPlace?(reservation: Reservation): (work: () => void) => void;

  private async resolve(): Promise<unknown> {
    const settling = settleBinding(this.owner);
    if (settling) await settling;

    if (!this.loaded) await this.ensureLoaded();
    return this.read();
  }

  private read(): unknown {
    this.noteRead();
    return this.value;
  }

  private noteRead(): void {
    this.unreadIn?.noteRead();
    this.unreadIn = undefined;
  }
}
