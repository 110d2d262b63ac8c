import type { Class } from '@sangreal/core';
import { describeDomain, isDomainClass } from '@sangreal/orm';
import { html, htmlAttributes, type SafeHtml } from '@sangreal/views';
import { isSortable, listOptions, type ListOptions } from '../list/list-options';
import { classOf, findField, isToOne, valueOf, type Field } from '../model/field';
import { valueText } from '../model/value-text';
import { nameFieldOf, shortened } from '../model/wording';
import { displayField, isShown } from './display';
import { findOverride } from './overrides';
import type { Screen } from './screen';

interface Column {
  readonly label: string;
  /** What it shows, or at least sorts by. */
  readonly field: Field | undefined;
  readonly isNumber?: boolean;
  cell(bean: object): SafeHtml | Promise<SafeHtml>;
}

export interface TableOptions {
  readonly type: Class;
  readonly fields: readonly Field[];
  /** The view named the columns, so none is added. */
  readonly chosen: boolean;
  readonly sortable: boolean;
}

/** One row for each object. Its first cell leads to the object's page. */
export async function renderTable(screen: Screen, beans: readonly object[], options: TableOptions): Promise<SafeHtml> {
  const columns = columnsOf(screen, options);
  const list = options.sortable ? listOptions(options.type, screen.params, screen.application) : undefined;
  const headers = columns.map((column) => header(screen, column, list));

  const rows: SafeHtml[] = [];
  for (const bean of beans) {
    const cells: SafeHtml[] = [];
    for (const { label, isNumber, cell } of columns) {
      const content = await cell(bean);
      const attributes = htmlAttributes({ 'data-label': label, class: isNumber ? 'number' : undefined });
      cells.push(cells.length === 0 ? html`<th scope="row">${content}</th>` : html`<td${attributes}>${content}</td>`);
    }
    rows.push(html`<tr>${cells}</tr>\n`);
  }
  return html`<div class="table"><table>\n<thead><tr>${headers}</tr></thead>\n<tbody>\n${rows}</tbody></table></div>`;
}

function columnsOf(screen: Screen, { type, fields, chosen }: TableOptions): Column[] {
  const { application, wording } = screen;
  const shown = fields.filter(isShown);
  const [first] = shown;

  // A link cannot hold another, so a to-one never comes first.
  const leads = first?.kind === 'value' && (chosen || first.path === nameFieldOf(type, application)?.path);
  const link: Column = leads
    ? { label: wording.label(first), field: first, cell: (bean) => linkCell(screen, bean, first) }
    : {
        label: wording.classLabel(type),
        field: findField(type, 'id', application),
        cell: (bean) => screen.linkTo(bean),
      };

  const others = shown.slice(leads ? 1 : 0).map((field): Column => {
    const isNumeric = ['int', 'bigint', 'float', 'decimal'].includes(field.type ?? '') && !field.constraints.inList;
    const isNumber = !isToOne(field) && (isNumeric || field.kind === 'toMany' || field.kind === 'values');
    return { label: wording.label(field), field, isNumber, cell: (bean) => displayField(screen, bean, field, true) };
  });

  const isMixed = !chosen && isDomainClass(type) && describeDomain(type, application).subclasses.length > 0;
  const kind = (bean: object): SafeHtml => html`<span class="badge">${wording.classLabel(classOf(bean))}</span>`;
  return [link, ...(isMixed ? [{ label: wording.text('class.label'), field: undefined, cell: kind }] : []), ...others];
}

async function linkCell(screen: Screen, bean: object, field: Field): Promise<SafeHtml> {
  if (findOverride(screen, bean, field, 'displayWidget'))
    return screen.linkTo(bean, await displayField(screen, bean, field, true));

  const text = valueText(field, valueOf(bean, field), screen.wording).trim();
  return screen.linkTo(bean, text ? shortened(text, 120) : undefined);
}

function header({ g }: Screen, { label, field, isNumber }: Column, list: ListOptions | undefined): SafeHtml {
  const attributes = { scope: 'col', class: isNumber ? 'number' : undefined };
  if (!list || !field || !isSortable(field)) return html`<th${htmlAttributes(attributes)}>${label}</th>`;

  return g.sortableColumn({ ...attributes, property: field.path, title: label });
}
