import type { Values } from '../params/parameter-tree';
import type { Model, TemplateOptions, ViewOptions } from '../rendering/view-renderer';

/** What is still to be done once an action and its after filters have run. Names are absolute. */
export type Outcome =
  /** The response already has all that it needs. */
  | { readonly kind: 'complete' }
  | { readonly kind: 'view'; readonly view: string; readonly model: Model; readonly options: ViewOptions }
  | { readonly kind: 'template'; readonly template: string; readonly options: TemplateOptions }
  | { readonly kind: 'forward'; readonly controller: string; readonly action: string; readonly params: Values }
  | { readonly kind: 'error'; readonly error: unknown };

export const COMPLETE: Outcome = { kind: 'complete' };
