import type { Implicit } from './implicit-variables';
import type { Page } from './page';

// A view looks up `g`, `include` and their like once, and each then belongs to the view's page.
// The body of a tag with `ownScope` has another page, and needs its own.

const MAKERS = new WeakMap<object, Implicit>();

/** The same variable, whose values `movedTo` can make again. */
export function movable(implicit: Implicit): Implicit {
  return function make(page) {
    const value = implicit(page);
    MAKERS.set(value as object, make);
    return value;
  };
}

/** Any other value stays as it is. */
export function movedTo(page: Page, value: unknown): unknown {
  return MAKERS.get(value as object)?.(page) ?? value;
}
