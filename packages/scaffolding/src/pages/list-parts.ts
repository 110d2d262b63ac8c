import type { Class } from '@sangreal/core';
import { formatValue, type LogicalType } from '@sangreal/validation';
import { html, htmlAttributes, type SafeHtml } from '@sangreal/views';
import { hidden, input } from '../fields/controls/control';
import type { Screen } from '../fields/screen';
import { filterableFields, listOptions, offsetWithin, orderingParams } from '../list/list-options';
import { concreteClasses, findById } from '../model/domain-class';
import type { Field } from '../model/field';
import { valueText } from '../model/value-text';

const MOST_FILTERS = 3;

/** A button for each class that can be created: one, unless the class has subclasses. */
export function renderNewLinks({ g, application, wording }: Screen, type: Class): SafeHtml {
  const links = concreteClasses(type, application).map((concrete, index) => {
    const params = concrete === type ? {} : { class: concrete.name };
    const text = wording.text('new.label', wording.classLabel(concrete));
    return g.link({ action: 'create', params, class: index === 0 ? 'button primary' : 'button' }, text);
  });
  return html`<div class="actions">${links}</div>`;
}

/** The search box, and a filter for each of the first properties that have few values. */
export async function renderSearch(screen: Screen, type: Class): Promise<SafeHtml> {
  const { g, application, wording } = screen;
  const options = listOptions(type, screen.params, application);
  const chosen = new Map(options.filters.map(([field, value]) => [field.path, value]));

  const offered = filterableFields(type, application)
    .filter((field) => choicesOf(field))
    .slice(0, MOST_FILTERS);
  const others = options.filters.filter(([{ path }]) => !offered.some((field) => field.path === path));
  const selects = offered.map((field) => filterSelect(screen, field, choicesOf(field) ?? [], chosen.get(field.path)));
  for (const [field, value] of others) selects.push(await activeFilter(screen, field, value));

  const placeholder = wording.text('search.label', wording.plural(type));
  const box = input({ type: 'search', name: 'q', value: options.search, placeholder, 'aria-label': placeholder });
  const kept = Object.entries(orderingParams(options, application)).map(([name, value]) => hidden(name, value));
  const clear =
    (options.search !== '' || chosen.size > 0) && g.link({ action: 'index' }, wording.text('button.clear.label'));

  return html`<form class="toolbar" role="search" action="${g.createLink({ action: 'index' })}">
${box}${selects}${kept}<button class="button">${wording.text('button.search.label')}</button>${clear}
</form>`;
}

function choicesOf({ kind, type, constraints }: Field): readonly unknown[] | undefined {
  return kind !== 'value' ? undefined : type === 'boolean' ? [true, false] : constraints.inList;
}

function filterSelect(screen: Screen, field: Field, values: readonly unknown[], chosen: string | undefined): SafeHtml {
  const choices = values.map(
    (value) => [formatValue(field.type as LogicalType, value), valueText(field, value, screen.wording)] as const,
  );
  const isOffered = chosen === undefined || choices.some(([value]) => value === chosen);
  return select(screen, field, isOffered ? choices : [...choices, [chosen, chosen]], chosen);
}

// A filter that came with a link, such as "See all", must show, or the list would seem to have lost rows.
async function activeFilter(screen: Screen, field: Field, value: string): Promise<SafeHtml> {
  const other = field.target && (await findById(field.target, value, screen.application));
  return select(screen, field, [[value, other ? screen.wording.nameOf(other) : value]], value);
}

function select(
  { wording }: Screen,
  field: Field,
  choices: readonly (readonly [string, string])[],
  chosen: string | undefined,
): SafeHtml {
  const label = wording.label(field);
  const options = choices.map(([value, text]) => {
    const attributes = htmlAttributes({ value, selected: value === chosen });
    return html`<option${attributes}>${wording.text('filter.value.label', label, text)}</option>`;
  });

  const all = html`<option value="">${wording.text('filter.all.label', label)}</option>`;
  return html`<select name="filter.${field.path}" aria-label="${label}">${all}${options}</select>`;
}

/** Which rows these are, and links to the other pages. */
export function renderPages({ g, application, wording, params }: Screen, type: Class, total: number): SafeHtml {
  const options = listOptions(type, params, application);
  const { max } = options;
  const offset = offsetWithin(options, total);

  const range = wording.text('list.range.message', Math.min(offset + 1, total), Math.min(offset + max, total), total);
  return html`<div class="list-footer"><span>${range}</span>${g.paginate({ total, max, offset, maxsteps: 5 })}</div>`;
}
