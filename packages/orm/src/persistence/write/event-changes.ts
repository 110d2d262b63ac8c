import { Members } from '../../associations/members';
import type { PersistentProperty } from '../../model/properties';
import { layoutOf, stateOf } from '../entity-state';

type Fields = Record<string, unknown>;

/** What a `before…` event did to its object. */
export interface EventChanges {
  /** The collections that it changed. */
  readonly collections: readonly Members[];
  /** Takes it back, or a second attempt would hash a password twice. A value that was set again since stays. */
  undo(): void;
}

/** Call it before the event, and what it returns afterwards. */
export function watchEvent(object: object): () => EventChanges {
  const holders = withEmbedded(object as Fields, layoutOf(object).model.properties);
  const copies = holders.map((holder) => [holder, { ...holder }] as const);
  const earlier = new Set(collectionsOf(object).flatMap(({ changes }) => changes));

  return () => {
    const edits = copies.flatMap(([holder, before]) =>
      Object.keys({ ...before, ...holder })
        .filter((name) => !Object.is(holder[name], before[name]))
        .map((name) => ({ holder, name, before: before[name], after: holder[name] })),
    );

    const all = collectionsOf(object);
    const made = new Set(all.flatMap(({ changes }) => changes.filter((change) => !earlier.has(change))));
    const collections = all.filter(({ changes }) => changes.some((change) => made.has(change)));

    const undo = (): void => {
      for (const { holder, name, before, after } of edits) if (Object.is(holder[name], after)) holder[name] = before;
      for (const collection of collections) collection.dropChanges(made);
    };
    return { collections, undo };
  };
}

export function collectionsOf(object: object): Members[] {
  return stateOf(object).handles.filter((handle) => handle instanceof Members);
}

function withEmbedded(holder: Fields, properties: ReadonlyMap<string, PersistentProperty>): Fields[] {
  const parts = [...properties.values()].flatMap((property) =>
    property.kind === 'embedded' && holder[property.name]
      ? withEmbedded(holder[property.name] as Fields, property.properties)
      : [],
  );
  return [holder, ...parts];
}
