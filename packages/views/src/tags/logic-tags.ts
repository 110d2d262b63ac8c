import { isTruthy } from '../compiler/view-runtime';
import { NO_BODY, renderEach, type Body } from '../libraries/tag-body';
import type { BodyTag, TagVariable } from '../libraries/tag-description';
import { isPending, itemsOf, whenReady } from '../output/pending';
import { NO_HTML, SafeHtml } from '../output/safe-html';
import type { Page } from '../rendering/page';

// In a view these tags are compiled into statements (`compiler/inline-tags.ts`). Here are their function forms.

export interface ConditionAttrs {
  test?: unknown;
  /** The environment that must be running. */
  env?: string;
}

export interface WhileAttrs {
  test: () => unknown;
}

export interface EachAttrs {
  /** An array, an association, a query, any iterable, or a map, whose elements are `{ key, value }`. */
  in: unknown;
  var?: string;
  /** The name of the position, from 0. */
  status?: string;
}

export interface RefineAttrs extends EachAttrs {
  expr: (element: never) => unknown;
}

export interface SetAttrs {
  var: string;
  value?: unknown;
  /** A bean's name, in place of `value`. */
  bean?: string;
  scope?: 'page' | 'request' | 'flash' | 'session' | 'application';
}

// Called as functions, `elseif` and `else` continue the latest `if` of the same page.
const matched = new WeakMap<Page, boolean>();

function branch(wanted: boolean, continues: boolean): BodyTag<ConditionAttrs>['run'] {
  return (attrs, body, page) => {
    if (continues && matched.get(page) !== false) return NO_HTML;

    return whenReady('test' in attrs ? attrs.test : true, (test) => {
      const holds = (isTruthy(test) && (!('env' in attrs) || page.runsIn(attrs.env))) === wanted;
      return whenReady(holds ? body() : NO_HTML, (markup) => (matched.set(page, holds), markup));
    });
  };
}

function each(attrs: EachAttrs, body: Body, elements = itemsOf(attrs.in)): SafeHtml | Promise<SafeHtml> {
  const { var: variable = 'it', status } = attrs;
  return whenReady(elements, (items) =>
    renderEach(items, (item, index) => body({ [variable]: item, ...(status && { [status]: index }) })),
  );
}

function refine(keep: (items: readonly unknown[], results: unknown[]) => unknown[]): BodyTag<RefineAttrs>['run'] {
  return (attrs, body) => {
    const kept = whenReady(itemsOf(attrs.in), (items) => {
      const results = items.map((item) => attrs.expr(item as never));
      return whenReady(results.some(isPending) ? Promise.all(results) : results, (ready) => keep(items, ready));
    });
    return each(attrs, body, kept);
  };
}

async function repeat({ test }: WhileAttrs, body: Body): Promise<SafeHtml> {
  let markup = '';
  while (isTruthy(await test())) markup += (await body()).markup;
  return new SafeHtml(markup);
}

function set(attrs: SetAttrs, body: Body, page: Page): unknown {
  const { bean, scope } = attrs;
  const value = bean !== undefined ? page.application.beans.get(bean) : body === NO_BODY ? attrs.value : body();
  return whenReady(value, (ready) => (page.set(attrs.var, ready, scope), NO_HTML));
}

const CONDITION = { inline: true, required: [['test', 'env']], attributes: ['test', 'env'] };
const ELEMENT: TagVariable[] = [
  { name: 'it', namedBy: 'var', elementOf: 'in' },
  { namedBy: 'status', type: 'number' },
];
const REFINE = {
  inline: true,
  required: ['in', 'expr'],
  attributes: ['in', 'var', 'status', 'expr'],
  variables: ELEMENT,
};

export const LOGIC_TAGS = {
  if: { ...CONDITION, run: branch(true, false) },
  unless: { ...CONDITION, run: branch(false, false) },
  elseif: { ...CONDITION, run: branch(true, true) },
  else: { inline: true, attributes: [], run: branch(true, true) },
  while: { inline: true, required: ['test'], attributes: ['test'], run: repeat },
  each: {
    inline: true,
    required: ['in'],
    attributes: ['in', 'var', 'status'],
    variables: ELEMENT,
    run: (attrs: EachAttrs, body: Body): unknown => each(attrs, body),
  },
  collect: { ...REFINE, run: refine((_, results) => results) },
  findAll: { ...REFINE, run: refine((items, results) => items.filter((_, index) => isTruthy(results[index]))) },
  set: {
    inline: true,
    required: ['var'],
    attributes: ['var', 'value', 'bean', 'scope'],
    variables: [{ namedBy: 'var' }],
    run: set,
  },
};
