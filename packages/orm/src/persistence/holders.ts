import type { EntityModel } from '../model/entity-model';
import { layoutOf } from './entity-state';

/**
 * The objects of a session that may have loaded an association since a bulk write put it out of date. The next such
 * write visits only those: otherwise a loop of them would go through every loaded object each time.
 */
export class Holders {
  /** By the root of their own class, then by that of the class that was written. */
  private readonly byRoot = new Map<EntityModel, Map<EntityModel, Set<object>>>();

  add(object: object): void {
    for (const objects of this.setsFor(object)) objects.add(object);
  }

  delete(object: object): void {
    for (const objects of this.setsFor(object)) objects.delete(object);
  }

  deleteAll(root: EntityModel): void {
    this.byRoot.delete(root);
  }

  /** Gives those that were added since the last call, and starts anew. The first call gives nothing: any may hold some. */
  take(root: EntityModel, written: EntityModel): Set<object> | undefined {
    const sets = this.byRoot.get(root) ?? new Map<EntityModel, Set<object>>();
    const objects = sets.get(written);
    this.byRoot.set(root, sets.set(written, new Set()));
    return objects;
  }

  private setsFor(object: object): Iterable<Set<object>> {
    return this.byRoot.get(layoutOf(object).model.root)?.values() ?? [];
  }
}
