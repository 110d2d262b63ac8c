import type { Formats } from '../http/formats';
import { allowsMethod, type Mapping } from '../mappings/mapping';
import { bySpecificity } from '../mappings/route-tree';
import type { Values } from '../params/parameter-tree';
import { fillPattern, type FilledPattern } from './fill-pattern';

export interface ReverseMatch extends FilledPattern {
  readonly mapping: Mapping;
}

/** What a link asks for. `values` has the controller and the action too, for the mappings that have them as variables. */
export interface LinkRequest {
  readonly controller: string;
  /** The action that was named, else the default one. */
  readonly action: string | undefined;
  readonly isDefaultAction: boolean;
  readonly method: string | undefined;
  readonly values: Values;
}

const ANY = '*';
const DEFAULT_ACTION = '';

/** Mappings by the controller and action that they lead to, and by name. */
export class ReverseIndex {
  readonly named = new Map<string, Mapping[]>();
  private readonly byTarget = new Map<string, Map<string, Mapping[]>>();

  constructor(
    mappings: readonly Mapping[],
    private readonly formats: Formats,
  ) {
    const forms = mappings.map((mapping) => ({ mapping, segments: mapping.pattern.segments }));

    for (const { mapping } of forms.sort(bySpecificity)) {
      if (mapping.name !== undefined) append(this.named, mapping.name, mapping);
      if (mapping.view !== undefined || mapping.redirect !== undefined) continue;

      const { variables } = mapping.pattern;
      const controller = variables.includes('controller') ? ANY : mapping.controller!;
      const byAction = this.byTarget.get(controller) ?? new Map<string, Mapping[]>();

      append(byAction, variables.includes('action') ? ANY : (mapping.action ?? DEFAULT_ACTION), mapping);
      this.byTarget.set(controller, byAction);
    }
  }

  find(link: LinkRequest): ReverseMatch | undefined {
    // A mapping with parameters of its own is right only for a link that has them, unless there is no other way.
    return this.search(link, true) ?? this.search(link, false);
  }

  /** The mappings that name both. */
  naming(controller: string, action: string, isDefaultAction: boolean): Mapping[] {
    const byAction = this.byTarget.get(controller);
    return [action, ...(isDefaultAction ? [DEFAULT_ACTION] : [])].flatMap((name) => byAction?.get(name) ?? []);
  }

  /** Of the mappings that can be filled, the one that takes the most values; of equals, the most specific. */
  best(
    mappings: readonly Mapping[] | undefined,
    link: Pick<LinkRequest, 'method' | 'values'>,
    exact = false,
  ): ReverseMatch | undefined {
    let best: ReverseMatch | undefined;

    for (const mapping of mappings ?? []) {
      if (link.method !== undefined && !allowsMethod(mapping.methods, link.method)) continue;

      const fixed = fixedNames(mapping, link.values, exact);
      const filled = fixed && fillPattern(mapping, link.values, this.formats);
      if (!filled) continue;

      filled.used.push(...fixed);
      if (!best || filled.used.length > best.used.length) best = { mapping, path: filled.path, used: filled.used };
    }
    return best;
  }

  private search(link: LinkRequest, exact: boolean): ReverseMatch | undefined {
    return (
      this.searchIn(this.byTarget.get(link.controller), link, exact) ??
      this.searchIn(this.byTarget.get(ANY), link, exact)
    );
  }

  private searchIn(
    byAction: Map<string, Mapping[]> | undefined,
    link: LinkRequest,
    exact: boolean,
  ): ReverseMatch | undefined {
    if (!byAction) return undefined;

    const fixed =
      this.best(link.action === undefined ? undefined : byAction.get(link.action), link, exact) ??
      (link.isDefaultAction ? this.best(byAction.get(DEFAULT_ACTION), link, exact) : undefined);
    if (fixed) return fixed;

    // A gap before $action would make the link lead to another action.
    const open = this.best(byAction.get(ANY), link, exact);
    const implied = open?.mapping.action === undefined ? link.isDefaultAction : open.mapping.action === link.action;
    return open && (implied || open.used.includes('action')) ? open : undefined;
  }
}

const NONE: readonly string[] = [];

/** The names of a mapping's own parameters; nothing if the link contradicts one or, when exact, lacks one. */
function fixedNames({ params }: Mapping, values: Values, exact: boolean): readonly string[] | undefined {
  if (!params) return NONE;

  const names = Object.keys(params);
  const agrees = (name: string): boolean =>
    values[name] == null ? !exact : String(values[name]) === String(params[name]);
  return names.every(agrees) ? names : undefined;
}

function append(lists: Map<string, Mapping[]>, key: string, mapping: Mapping): void {
  const list = lists.get(key);
  if (list) list.push(mapping);
  else lists.set(key, [mapping]);
}
