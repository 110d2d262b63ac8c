import { lineageOf, type Application, type Class } from '@sangreal/core';
import type { Formats } from '../http/formats';
import { declareMappings } from './declare-mappings';
import { allowsMethod, satisfies, type Mapping, type StatusMapping } from './mapping';
import { matchSegments, type Variables } from './match-segments';
import { splitExtension, splitPath, type RequestPath } from './request-path';
import { RouteTree, type Route } from './route-tree';

/** Says which action a controller's and an action's name lead to, if any. */
export interface ActionFinder {
  action(controller: string, action: string | undefined): { readonly name: string } | undefined;
}

export interface UrlMatch {
  readonly mapping: Mapping;
  readonly controller: string | undefined;
  readonly action: string | undefined;
  /** The URL's variables, apart from its extension. */
  readonly variables: Variables;
  /** The extension. */
  readonly format: string | undefined;
}

/** An application's URL mappings. Inject it as the bean `urlMappings`. */
export class MappingTable {
  readonly mappings: readonly Mapping[];
  readonly statuses: readonly StatusMapping[];
  private readonly tree: RouteTree;

  constructor(
    application: Application,
    private readonly formats: Formats,
    private readonly actions: ActionFinder,
  ) {
    ({ mappings: this.mappings, statuses: this.statuses } = declareMappings(application));
    this.tree = new RouteTree(this.mappings);
  }

  /**
   * The most specific mapping that fits.
   * @param path without `contextPath` or a query, and not decoded
   * @param otherMethods collects the methods of mappings that fit in all else
   */
  match(path: string, method = 'GET', otherMethods?: string[]): UrlMatch | undefined {
    const whole = splitPath(path);
    const [stem, format] = splitExtension(whole, this.formats) ?? [];

    const plain = this.tree.candidates(whole);
    const extended = stem ? this.tree.candidates(stem).filter(({ mapping }) => mapping.pattern.extension) : [];

    // Both lists are in order of rank. A route that is in both is first tried with the extension.
    for (let p = 0, e = 0; p < plain.length || e < extended.length;) {
      const useExtension = e < extended.length && (p === plain.length || extended[e]!.rank <= plain[p]!.rank);
      const match = useExtension ? this.tryRoute(extended[e++]!, stem!, format) : this.tryRoute(plain[p++]!, whole);
      if (!match) continue;

      if (allowsMethod(match.mapping.methods, method)) return match;
      otherMethods?.push(...match.mapping.methods!);
    }
    return undefined;
  }

  /** The mapping for the nearest class of a thrown error. */
  forError(error: unknown): StatusMapping | undefined {
    const type = (error as { constructor?: Class } | null | undefined)?.constructor;

    for (const ancestor of type ? lineageOf(type) : []) {
      const found = this.statuses.find(({ exception }) => exception === ancestor);
      if (found) return found;
    }
    return undefined;
  }

  forStatus(status: number): StatusMapping | undefined {
    return this.statuses.find((mapping) => mapping.status === status && !mapping.exception);
  }

  private tryRoute({ mapping, segments }: Route, path: RequestPath, format?: string): UrlMatch | undefined {
    const variables = matchSegments(segments, path);
    if (!variables || !satisfies(mapping, variables)) return undefined;
    if (format !== undefined && !satisfies(mapping, { [mapping.pattern.extension!]: format })) return undefined;

    if (mapping.view !== undefined || mapping.redirect !== undefined) {
      return { mapping, controller: mapping.controller, action: undefined, variables, format };
    }

    const controller = variables.controller ?? mapping.controller;
    const action = controller && this.actions.action(controller, variables.action ?? mapping.action)?.name;
    return action ? { mapping, controller, action, variables, format } : undefined;
  }
}
