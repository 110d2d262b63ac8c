import type { Handle } from '../associations/handle';
import { shapeOf } from '../associations/member-changes';
import type { Members } from '../associations/members';
import { hasChanges } from './dirty';
import { isNew, stateOf } from './entity-state';

/** The objects that one save covers, each with its path from the first, such as `songs[0]`. */
export type Graph = ReadonlyMap<object, string>;

/** The objects in memory that a save passes on to through one association, each with what it adds to the path. */
export function cascadeTargets(handle: Handle): [suffix: string, target: object][] {
  const { property } = handle;
  if (property.kind === 'values') return [];

  // Either side of a many-to-many saves new members, since its link needs their rows.
  const savesNew = property.kind === 'toMany' && !property.owning && !property.description?.options.cascade;
  if (!property.cascade.save && !savesNew) return [];

  const isMap = property.kind === 'toMany' && shapeOf(property) === 'map';
  const keys = isMap ? (handle as Members).entries.map(({ key }) => key) : undefined;

  const targets: [string, object][] = [];
  handle.objects.forEach((target, index) => {
    const wanted = property.cascade.save ? mayNeedSaving(target) : isNew(target);
    if (wanted) targets.push([property.kind === 'toMany' ? `[${String(keys?.[index] ?? index)}]` : '', target]);
  });
  return targets;
}

export function graphOf(root: object): Graph {
  const graph = new Map([[root, '']]);

  // A map also visits what is added to it on the way.
  for (const [object, path] of graph) {
    for (const handle of stateOf(object).handles) {
      for (const [suffix, target] of cascadeTargets(handle)) {
        if (!graph.has(target)) graph.set(target, `${path && `${path}.`}${handle.property.name}${suffix}`);
      }
    }
  }
  return graph;
}

/** An untouched object is neither validated nor written, so an old invalid row cannot block its owner. */
function mayNeedSaving(object: object): boolean {
  const { snapshot, deleted, readOnly, handles } = stateOf(object);
  if (!snapshot) return true;
  if (deleted || readOnly) return false;

  for (const { property, isBinding } of handles) {
    if (property.kind !== 'toOne' || property.cascade.save || isBinding) return true;
  }
  return (object as { hasErrors(): boolean }).hasErrors() || hasChanges(object);
}
