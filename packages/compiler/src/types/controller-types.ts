import type { Lineage, SourceArtefact, SourceClass, SourceIndex } from './source-index';

const SCAFFOLDED_ACTIONS = ['index', 'show', 'create', 'save', 'edit', 'update', 'delete'];

// A method that overrides one of these is no action.
const NOT_ACTIONS = new Set(
  (
    'beforeInterceptor afterInterceptor render respond withFormat redirect forward sendError chain withForm ' +
    'bindData hasErrors toString toLocaleString valueOf'
  ).split(' '),
);

/** The controllers that serve. The application's own takes the place of a plugin's of the same name. */
export function controllersOf(index: SourceIndex): SourceArtefact[] {
  const concrete = index.artefacts('controllers', 'Controller').filter(({ lineage }) => !lineage?.classes[0]?.abstract);
  return [...new Map(concrete.map((controller) => [controller.logicalName, controller])).values()];
}

/** The value of a static field, which may be inherited. */
export function staticOf({ classes }: Lineage, name: string): SourceClass['statics'][number] | undefined {
  return classes.flatMap(({ statics }) => statics).find((each) => each.name === name);
}

export function isScaffolded(lineage: Lineage): boolean {
  const scaffold = staticOf(lineage, 'scaffold');
  return scaffold !== undefined && scaffold.value !== false;
}

/** The names of a controller's actions; nothing if they cannot all be known. */
export function actionsOf({ lineage }: SourceArtefact): string[] | undefined {
  if (!lineage || lineage.base === '?') return undefined;

  // From the top down, so that a subclass can hide an action.
  const actions = new Set(isScaffolded(lineage) ? SCAFFOLDED_ACTIONS : []);
  for (const { name, isPublicMethod } of lineage.classes.toReversed().flatMap(({ members }) => members)) {
    if (isPublicMethod && !NOT_ACTIONS.has(name)) actions.add(name);
    else actions.delete(name);
  }
  return [...actions];
}

/** For each controller and each of their ancestors, the logical names that it may be serving under. */
export function namesByClass(index: SourceIndex): Map<SourceClass, string[]> {
  const names = new Map<SourceClass, string[]>();

  for (const { lineage, logicalName } of index.artefacts('controllers', 'Controller')) {
    if (!lineage || lineage.classes[0]?.abstract) continue;
    for (const owner of lineage.classes) names.set(owner, [...(names.get(owner) ?? []), logicalName]);
  }
  return names;
}

/** The names of the URL mappings; nothing if one of them is computed. */
export function mappingNamesOf(index: SourceIndex): string[] | undefined {
  const summaries = index.filesNamed('conf', 'UrlMappings').map((file) => index.summaryOf(file));
  const names = summaries.flatMap((summary) => summary?.optionNames ?? [null]);
  return names.every((name) => name !== null) ? [...new Set(names)] : undefined;
}
