import type { Compilation } from '../compiler/compile-view';
import { html } from '../output/html-literal';
import { raw } from '../output/safe-html';
import type { Page } from './page';

export type Implicit = (page: Page) => unknown;

/** JavaScript's own globals. Node's, such as `process`, stay out of views. */
export const VIEW_GLOBALS: readonly string[] = (
  'Array BigInt Boolean Date Error Infinity Intl JSON Map Math NaN Number Object Promise RangeError RegExp Set ' +
  'String Symbol TypeError URL URLSearchParams console decodeURI decodeURIComponent encodeURI encodeURIComponent ' +
  'isFinite isNaN parseFloat parseInt'
).split(' ');

// Outside a request, `flash.message` and its like read as undefined instead of failing.
const FROM_PAGE = new Map<string, Implicit>([
  ['g', (page) => page.tags.g],
  ['tagLibs', (page) => page.tags],
  ['params', (page) => page.webRequest?.params ?? {}],
  ['flash', (page) => page.webRequest?.flash ?? {}],
  ['session', (page) => page.webRequest?.session ?? {}],
  ['request', (page) => page.webRequest?.request],
  ['response', (page) => page.webRequest?.response],
  ['controllerName', (page) => page.webRequest?.controllerName],
  ['actionName', (page) => page.webRequest?.actionName],
  ['application', (page) => page.application],
  ['applicationScope', (page) => page.webRequest?.applicationScope],
  ['currentLocale', (page) => page.locale],
  ['locals', (page) => page.variables],
  ['include', (page) => (name: string, model?: object) => page.include(name, model)],
  ['html', () => html],
  ['raw', () => raw],
]);

/** The names that every view has, unless its model uses them. Codecs and tag libraries add theirs. */
export const IMPLICIT_NAMES: readonly string[] = [...FROM_PAGE.keys()];

/** Whether the implicit variable of this name sees its page's variables, or renders views that do. */
export function isPageBound(name: string, { tags }: Compilation): boolean {
  return FROM_PAGE.has(name) ? ['g', 'tagLibs', 'locals', 'include'].includes(name) : tags.namespaces.includes(name);
}

/** What a name in a view means when the model lacks it. */
export function implicitVariable(name: string, source: string, { tags, codecs }: Compilation): Implicit | undefined {
  const implicit = FROM_PAGE.get(name);
  if (implicit) return implicit;
  if (VIEW_GLOBALS.includes(name)) return () => (globalThis as Record<string, unknown>)[name];

  const [, direction, codec = ''] = /^(encodeAs|decode)(.+)$/.exec(name) ?? [];
  if (codecs.names.includes(codec)) {
    const apply = (value: unknown): unknown => codecs[direction === 'decode' ? 'decode' : 'encode'](codec, value);
    return () => apply;
  }

  // A namespace such as `store` or `link` is a likely name for a model's value, so it counts only where a tag is called.
  const calls = tags.namespaces.includes(name) ? [...source.matchAll(new RegExp(`\\b${name}\\.(\\w+)\\(`, 'g'))] : [];
  return calls.some(([, tag = '']) => tags.describe(name, tag)) ? (page) => tags.functionsIn(name, page) : undefined;
}
