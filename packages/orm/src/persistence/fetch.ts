import { SangrealError } from '@sangreal/core';
import { handleOf } from '../associations/accessors';
import { loadHandles } from '../associations/batch-loader';
import type { EntityModel } from '../model/entity-model';
import { isAssociation } from '../model/properties';
import { Orm } from '../orm';
import { sessionFor } from './entity-state';

/** Throws unless each path, such as `songs.composer`, leads through associations. */
export function checkFetchPaths(model: EntityModel, paths: readonly string[]): void {
  for (const path of paths) {
    let current: EntityModel | undefined = model;

    for (const name of path.split('.')) {
      const property: ReturnType<EntityModel['property']> | undefined = current?.property(name, 'input');
      if (!property || !isAssociation(property)) {
        throw new SangrealError(
          'E_INVALID_FETCH',
          `"${path}" cannot be fetched, because "${name}" is no association.`,
          {
            hint: 'Values and embedded objects always come with their row.',
            fault: 'input',
          },
        );
      }
      current = property.kind === 'values' ? undefined : property.target;
    }
  }
}

/** Loads associations for all of the objects, with one query for each step of the paths. */
export async function fetchAssociations(
  model: EntityModel,
  objects: readonly object[],
  paths: readonly string[],
): Promise<void> {
  const [first] = objects;
  if (!first) return;

  const session = sessionFor(first, Orm.current());
  for (const name of new Set(paths.map((path) => path.split('.', 1)[0] as string))) {
    const handles = objects.map((object) => handleOf(object, name));
    await loadHandles(handles, session);

    const property = model.property(name);
    const below = paths.flatMap((path) => (path.startsWith(`${name}.`) ? path.slice(name.length + 1) : []));
    if (below.length === 0 || !('target' in property)) continue;

    await fetchAssociations(property.target, [...new Set(handles.flatMap((handle) => handle.objects))], below);
  }
}
