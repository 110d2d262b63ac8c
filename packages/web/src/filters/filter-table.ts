import { SangrealError, type Application, type Artefact, type Class } from '@sangreal/core';
import type { WebRequest } from '../dispatch/web-request';
import { compileCriteria, type Destination } from './filter-criteria';
import type { Filter, Filters } from './filters';

export interface OwnedFilter {
  readonly owner: Filters;
  readonly filter: Filter;
  readonly matches: (destination: Destination) => boolean;
}

/** Every filter of an application, in the order in which `before` runs. */
export class FilterTable {
  private readonly all: readonly OwnedFilter[];
  private readonly usesPaths: boolean;
  /** While no filter looks at the path, the answer for an action never changes. Only real actions get here. */
  private readonly byAction = new Map<string, readonly OwnedFilter[]>();

  constructor(application: Application) {
    this.all = inOrder(application.artefacts('filters')).flatMap(({ propertyName, shortName }) => {
      const owner = application.beans.get<Filters>(propertyName);
      if (!Array.isArray(owner.filters)) {
        throw new SangrealError('E_INVALID_FILTER', `${shortName} has no list of filters.`, {
          hint: 'Write "filters: Filter[] = [{ controller: \'*\', before: () => { ... } }]".',
        });
      }
      return owner.filters.map((filter: Filter) => ({ owner, filter, matches: compileCriteria(filter, shortName) }));
    });
    this.usesPaths = this.all.some(({ filter }) => filter.uri !== undefined || filter.uriExclude !== undefined);
  }

  matching(webRequest: WebRequest): readonly OwnedFilter[] {
    if (this.all.length === 0) return this.all;

    const { controllerName: controller = '', actionName: action = '' } = webRequest;
    const key = `${controller}/${action}`;
    let filters = this.byAction.get(key);

    if (!filters) {
      const destination = { controller, action, paths: this.usesPaths ? webRequest.paths : [] };
      filters = this.all.filter(({ matches }) => matches(destination));
      if (!this.usesPaths) this.byAction.set(key, filters);
    }
    return filters;
  }
}

/** Plugins' filters, then the application's by file name; but each after those that it depends on. */
function inOrder(artefacts: readonly Artefact[]): Artefact[] {
  const ordered = new Set<Artefact>();

  const visit = (artefact: Artefact, waiting: string[]): void => {
    const names = [...waiting, artefact.shortName];
    if (waiting.includes(artefact.shortName)) {
      throw new SangrealError('E_INVALID_FILTER', `These filters depend on each other: ${names.join(' -> ')}.`);
    }

    for (const type of (artefact.value as { dependsOn?: readonly (Class | undefined)[] }).dependsOn ?? []) {
      const needed = artefacts.find(({ shortName }) => shortName === type?.name);
      if (needed) visit(needed, names);
      else
        throw new SangrealError(
          'E_INVALID_FILTER',
          `${artefact.shortName} depends on a class that is no filters class.`,
        );
    }
    ordered.add(artefact);
  };

  for (const artefact of artefacts) visit(artefact, []);
  return [...ordered];
}
