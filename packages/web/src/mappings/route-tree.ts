import type { Mapping } from './mapping';
import type { RequestPath } from './request-path';
import type { Segment } from './url-pattern';

/** One form of a mapping: with none, some or all of its optional segments. */
export interface Route {
  readonly mapping: Mapping;
  readonly segments: readonly Segment[];
  /** Its place among all routes; the lowest wins. */
  readonly rank: number;
}

class Branch {
  readonly routes: Route[] = [];
  /** Routes whose next segment has `**`. */
  readonly deepRoutes: Route[] = [];
  readonly literals = new Map<string, Branch>();
  /** Segments with variables, by the text that they start and end with. */
  readonly affixed = new Map<string, Branch>();
  readonly affixLengths: [prefix: number, suffix: number][] = [];
}

/** Routes by their segments, so that a path is compared only with the few that could fit it. */
export class RouteTree {
  private readonly root = new Branch();

  constructor(mappings: readonly Mapping[]) {
    const forms = mappings.flatMap((mapping) => formsOf(mapping).map((segments) => ({ mapping, segments })));
    forms.sort(bySpecificity).forEach((form, rank) => this.add({ ...form, rank }));
  }

  /** The routes that may fit a path, the most specific first. */
  candidates(path: RequestPath): Route[] {
    const found: Route[] = [];
    collect(this.root, path, 0, found);
    return found.length > 1 ? found.sort((a, b) => a.rank - b.rank) : found;
  }

  private add(route: Route): void {
    let branch = this.root;

    for (const { literal, deep, texts } of route.segments) {
      if (deep) return void branch.deepRoutes.push(route);

      const [prefix, suffix] = [texts[0]!, texts.at(-1)!];
      const isKnown = branch.affixLengths.some(([start, end]) => start === prefix.length && end === suffix.length);
      if (literal === undefined && !isKnown) branch.affixLengths.push([prefix.length, suffix.length]);

      const [branches, key] =
        literal === undefined ? [branch.affixed, `${prefix}/${suffix}`] : [branch.literals, literal];
      if (!branches.has(key)) branches.set(key, new Branch());
      branch = branches.get(key)!;
    }
    branch.routes.push(route);
  }
}

function collect(branch: Branch | undefined, path: RequestPath, depth: number, found: Route[]): void {
  if (!branch) return;

  const raw = path.raw[depth];
  for (const route of raw === undefined ? branch.routes : branch.deepRoutes) found.push(route);
  if (raw === undefined) return;

  collect(branch.literals.get(path.decoded[depth]!), path, depth + 1, found);
  for (const [prefix, suffix] of branch.affixLengths) {
    const key = prefix + suffix === 0 ? '/' : `${raw.slice(0, prefix)}/${raw.slice(raw.length - suffix)}`;
    if (prefix + suffix < raw.length) collect(branch.affixed.get(key), path, depth + 1, found);
  }
}

function formsOf({ pattern: { segments } }: Mapping): (readonly Segment[])[] {
  const shorter = segments.flatMap(({ optional }, index) => (optional ? [segments.slice(0, index)] : []));
  return [segments, ...shorter];
}

type Form = Omit<Route, 'rank'>;

const count = (segments: readonly Segment[], weigh: (segment: Segment) => number | boolean): number =>
  segments.reduce((sum, segment) => sum + Number(weigh(segment)), 0);

/** For each of these in turn, the route with the lower value is the more specific. */
const MEASURES: ((form: Form) => number | string)[] = [
  ({ mapping }) => count(mapping.pattern.segments, ({ deep }) => deep),
  ({ segments }) => count(segments, ({ variables }) => variables.length),
  ({ segments }) => -count(segments, ({ literal }) => literal !== undefined),
  ({ segments }) => segments.map(({ literal }) => (literal === undefined ? 'b' : 'a')).join(''),
  ({ segments }) => -count(segments, ({ texts, literal }) => (literal === undefined ? texts.join('').length : 0)),
  ({ mapping }) => -mapping.checks.length,
  ({ mapping }) => Number(mapping.plugin !== undefined),
  ({ mapping }) => Number(mapping.methods === undefined),
  ({ mapping, segments }) => mapping.pattern.segments.length - segments.length,
];

/** Sorting is stable, so of two equals the one that was declared first wins. */
export function bySpecificity(a: Form, b: Form): number {
  for (const measure of MEASURES) {
    const [first, second] = [measure(a), measure(b)];
    if (first !== second) return first < second ? -1 : 1;
  }
  return 0;
}
