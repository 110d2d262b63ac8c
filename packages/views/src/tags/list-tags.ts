import { naturalName } from '@sangreal/core';
import { submittedValues, type AnyLinkTarget } from '@sangreal/web';
import { attribute, isTrue, otherAttributes } from '../output/attributes';
import { escapeHtml, markupOf, textOf } from '../output/escape';
import { NO_HTML, SafeHtml } from '../output/safe-html';
import type { Page } from '../rendering/page';
import { countOf, names, type Count, type Flag, type HtmlAttrs } from './html-attributes';
import { createLink, TARGET_NAMES, type TargetAttrs } from './link-tags';

export type PaginateAttrs = TargetAttrs &
  HtmlAttrs & {
    total: Count;
    /** By default the request's, else 10. */
    max?: Count;
    offset?: Count;
    /** How many page numbers to show; by default 10. */
    maxsteps?: Count;
    prev?: string | undefined;
    next?: string | undefined;
    omitPrev?: Flag;
    omitNext?: Flag;
    omitFirst?: Flag;
    omitLast?: Flag;
  };

export type SortableColumnAttrs = TargetAttrs &
  HtmlAttrs & {
    property: string;
    title?: string | undefined;
    /** A message code for the title. */
    titleKey?: string | undefined;
    defaultOrder?: 'asc' | 'desc' | undefined;
  };

const PAGINATE_NAMES = names(
  `${TARGET_NAMES} elementId total max offset maxsteps prev next omitPrev omitNext omitFirst omitLast`,
);
const COLUMN_NAMES = names(`${TARGET_NAMES} elementId property title titleKey defaultOrder`);
const LISTING = ['max', 'sort', 'order'];

const paramsOf = (page: Page): Readonly<Record<string, unknown>> => page.webRequest?.params ?? {};

/** Links to a list with some parameters changed. A link to the current list keeps the others, such as a search. */
function linksToList(attrs: TargetAttrs, page: Page): (changes: object) => string {
  const { webRequest } = page;
  const current = paramsOf(page);
  const { controller, action = webRequest?.actionName, mapping, resource, uri, url } = attrs as AnyLinkTarget;

  const elsewhere = mapping ?? resource ?? uri ?? url;
  const isHere =
    !elsewhere && action === webRequest?.actionName && (!controller || controller === webRequest?.controllerName);
  const keepsAll = isHere && ['GET', 'HEAD'].includes(webRequest?.request.method ?? '');
  const keeps = (name: string): boolean => LISTING.includes(name) || (keepsAll && !/^id$|password/i.test(name));
  const kept = Object.fromEntries(Object.entries(submittedValues(current)).filter(([name]) => keeps(name)));
  const target: object = isHere ? { ...attrs, action, id: attrs.id ?? current.id } : attrs;

  return (changes) => createLink({ ...target, params: { ...kept, ...attrs.params, ...changes } }, page);
}

/** The numbers to show, with 0 for a gap. */
function stepsAround(current: number, last: number, attrs: PaginateAttrs): number[] {
  const count = Math.min(countOf(attrs.maxsteps, 1) ?? 10, last);
  const from = Math.max(1, Math.min(current - Math.floor(count / 2), last - count + 1));
  const to = from + count - 1;

  return [
    ...(from > 1 && !isTrue(attrs.omitFirst) ? [1, ...(from > 2 ? [0] : [])] : []),
    ...Array.from({ length: count }, (_, index) => from + index),
    ...(to < last && !isTrue(attrs.omitLast) ? [...(to < last - 1 ? [0] : []), last] : []),
  ];
}

function paginate(attrs: PaginateAttrs, _: string, page: Page): SafeHtml {
  const params = paramsOf(page);
  const max = countOf(attrs.max, 1) ?? countOf(params.max, 1) ?? 10;
  const offset = countOf(attrs.offset) ?? countOf(params.offset) ?? 0;
  const last = Math.max(1, Math.ceil((countOf(attrs.total) ?? 0) / max));
  if (last === 1 && offset < max) return NO_HTML;

  const { messages } = page.views;
  const text = (name: string, ...args: number[]): string =>
    messages.getMessage([`paginate.${name}`, `default.paginate.${name}`], args);
  const linkTo = linksToList(attrs, page);
  const anchor = (number: number, rest: string, label: unknown): string =>
    `<a${attribute('href', linkTo({ offset: (number - 1) * max, max }))} ${rest}>${markupOf(label) as string}</a>`;

  const current = Math.floor(offset / max) + 1;
  const parts = stepsAround(current, last, attrs).map((number) => {
    if (number === 0) return '<span class="step gap" aria-hidden="true">…</span>';
    if (number === current) return `<span class="currentStep" aria-current="page">${number}</span>`;
    return anchor(number, `class="step"${attribute('aria-label', text('page', number))}`, number);
  });

  if (current > 1 && !isTrue(attrs.omitPrev)) {
    parts.unshift(anchor(Math.min(current - 1, last), 'class="prevLink" rel="prev"', attrs.prev ?? text('prev')));
  }
  if (current < last && !isTrue(attrs.omitNext)) {
    parts.push(anchor(current + 1, 'class="nextLink" rel="next"', attrs.next ?? text('next')));
  }

  const own = { class: 'pagination', 'aria-label': text('label'), ...attrs };
  return new SafeHtml(
    `<nav${attribute('id', attrs.elementId)}${otherAttributes(own, PAGINATE_NAMES)}>${parts.join(' ')}</nav>`,
  );
}

function sortableColumn(attrs: SortableColumnAttrs, content: string, page: Page): SafeHtml {
  const { property, titleKey, defaultOrder } = attrs;
  const { messages } = page.views;
  const params = paramsOf(page);

  const sorted = params.sort !== property ? undefined : textOf(params.order).toLowerCase() === 'desc' ? 'desc' : 'asc';
  const order = sorted ? (sorted === 'asc' ? 'desc' : 'asc') : defaultOrder === 'desc' ? 'desc' : 'asc';
  const title = (titleKey ? messages.findMessage(titleKey) : undefined) ?? attrs.title;
  const label = title === undefined && content ? content : (markupOf(title ?? naturalName(textOf(property))) as string);

  const own = {
    scope: 'col',
    ...attrs,
    class: ['sortable', sorted && `sorted ${sorted}`, textOf(attrs.class)].filter(Boolean).join(' '),
    'aria-sort': sorted && (sorted === 'asc' ? 'ascending' : 'descending'),
  };

  // A new order starts again at the first page.
  const href = linksToList(attrs, page)({ sort: property, order, offset: undefined });
  const anchor = `<a${attribute('href', href)} title="${escapeHtml(messages.getMessage(`default.sort.${order}`))}">${label}</a>`;
  return new SafeHtml(`<th${attribute('id', attrs.elementId)}${otherAttributes(own, COLUMN_NAMES)}>${anchor}</th>`);
}

export const LIST_TAGS = {
  paginate: { required: ['total'], wrap: paginate },
  sortableColumn: { required: ['property'], wrap: sortableColumn },
};
