import { currentLocale, type Class } from '@sangreal/core';
import { describeDomain, runQuery, type ConditionNode } from '@sangreal/orm';
import { html, htmlAttributes, type SafeHtml } from '@sangreal/views';
import { searchText } from '../../list/list-options';
import { searchCondition } from '../../list/list-query';
import { classOf, valueOf } from '../../model/field';
import { idText } from '../../model/identity';
import { hasManyRows, MOST_LOADED, type Members } from '../../model/members';
import { hasRow, type Screen } from '../screen';
import {
  canRedisplay,
  hidden,
  input,
  markerName,
  option,
  REDISPLAY,
  redisplayButton,
  select,
  selectOptions,
} from './control';
import { SEARCH, SEARCHED, type Control, type Slot } from './control';
import { typedText } from './value-control';
import { entriesControl, type Row } from './values-control';

type Choice = readonly [id: string, label: string];

const MOST_FOUND = 20;

/** A select; past 200 rows, a search box. */
export async function toOneControl(slot: Slot): Promise<Control> {
  const { screen, bean, field, id, name, required, failure, attributes } = slot;
  const target = field.target as Class;
  const current = failure ? null : ((await valueOf(bean, field)) as object | null);
  const chosen = choicesOf(screen, current ? [current] : []);
  const value = chosen[0]?.[0] ?? '';

  if (!(await hasManyRows(target))) {
    const choices = await findChoices(screen, target, MOST_LOADED);
    const element = select({ ...slot, name: `${name}.id` }, choices, value);
    return { markup: html`${element}${choices.length === 0 && nothingToChoose(screen, target)}` };
  }
  if (canRedisplay(screen)) return { markup: await searchBox(slot, 'radio', chosen), isGroup: true };

  const typed = failure ? typedText(screen.param(`${name}.id`)) : value;
  const element = input({ type: 'text', id, name: `${name}.id`, value: typed, required, ...attributes });
  return { markup: element, hint: chosen[0]?.[1] ?? screen.wording.text('id.label') };
}

/** A box to tick for each row; past 200 rows, for the members and for what a search finds. */
export async function toManyControl(slot: Slot, members: readonly object[]): Promise<Control> {
  const { screen, field } = slot;
  const target = field.target as Class;
  const chosen = choicesOf(screen, members);
  const marker = hidden(markerName(slot), '');

  const isLarge = await hasManyRows(target);
  if (isLarge && canRedisplay(screen)) {
    return { markup: html`${await searchBox(slot, 'checkbox', chosen)}${marker}`, isGroup: true };
  }

  const choices = isLarge ? chosen : await findChoices(screen, target, MOST_LOADED);
  const boxes = html`<div class="options">${optionsFor(slot, 'checkbox', chosen, choices)}</div>`;
  return { markup: html`${choices.length > 0 ? boxes : nothingToChoose(screen, target)}${marker}`, isGroup: true };
}

/** A key and a select for each entry of a map; past 200 rows, a field for the id. */
export async function toMapControl(slot: Slot, { entries }: Members): Promise<Control> {
  const { screen, field } = slot;
  const target = field.target as Class;
  const held = entries.map(([key = '', member]): Row => [key, idText(member as object, screen.application)]);
  const choices = (await hasManyRows(target)) ? undefined : await findChoices(screen, target, MOST_LOADED);

  return entriesControl(slot, held, (attributes, id) => {
    if (!choices)
      return input({ type: 'text', value: id, ...attributes, placeholder: screen.wording.text('id.label') });
    return html`<select${htmlAttributes({ ...attributes, placeholder: undefined })}>${selectOptions([['', '—'], ...choices], id)}</select>`;
  });
}

function choicesOf({ application, wording }: Screen, objects: readonly object[]): Choice[] {
  return objects.filter(hasRow).map((object) => [idText(object, application), wording.nameOf(object)]);
}

async function findChoices(screen: Screen, type: Class, max: number, where?: ConditionNode): Promise<Choice[]> {
  const choices = choicesOf(screen, await runQuery<object>({ from: type, where, max }));
  if (describeDomain(type, screen.application).sort.length > 0) return choices;

  const { compare } = new Intl.Collator(currentLocale(), { numeric: true });
  return choices.sort(([, first], [, second]) => compare(first, second));
}

function nothingToChoose(screen: Screen, type: Class): SafeHtml {
  const { wording } = screen;
  const url = screen.url(type, 'create');
  const link = url && html` <a href="${url}">${wording.text('new.label', wording.classLabel(type))}</a>`;
  return html`<p class="hint value">${wording.text('choices.empty.message')}${link}</p>`;
}

// What is chosen comes first, and in its own order, so that saving the form does not reorder a list.
function optionsFor(slot: Slot, type: string, chosen: readonly Choice[], found: readonly Choice[]): SafeHtml[] {
  const name = type === 'radio' ? `${slot.name}.id` : slot.name;
  const others = found.filter(([id]) => !chosen.some(([own]) => own === id));

  return [...chosen, ...others].map(([value, label], index) =>
    option({ type, name, value, checked: index < chosen.length, required: type === 'radio' && slot.required }, label),
  );
}

/** Without scripts, its button sends the form and gets it back with what was found. `forms.js` does that as one types. */
async function searchBox(slot: Slot, type: 'radio' | 'checkbox', chosen: readonly Choice[]): Promise<SafeHtml> {
  const { screen, bean, field, id, name } = slot;
  const { application, wording } = screen;
  const target = field.target as Class;

  const typed = screen.param(`${SEARCH}.${name}`);
  const search = searchText(typed);
  const where = searchCondition(target, search, application);
  const found = where ? await findChoices(screen, target, MOST_FOUND, where) : [];

  const none = type === 'radio' && field.nullable;
  const noneOption =
    none && option({ type, name: `${name}.id`, value: '', checked: chosen.length === 0 }, wording.text('none.label'));
  const outcome = found.length === 0 ? 'list.unmatched.title' : found.length === MOST_FOUND && 'choices.more.message';
  const note = where ? outcome : 'choices.search.message';

  const placeholder = wording.text('search.label', wording.plural(target));
  const box = input({
    ...{ type: 'search', name: `${SEARCH}.${name}`, value: typedText(typed), placeholder, 'aria-label': placeholder },
    ...{ autocomplete: 'off', autofocus: screen.param(REDISPLAY) === name },
  });
  // An object inside another's form has no page on which the script would find this box.
  const create = { params: { class: classOf(bean).name } };
  const source = name === field.path && (screen.urlOf(bean, 'edit') ?? screen.url(classOf(bean), 'create', create));

  return html`<div${htmlAttributes({ class: 'search-box', 'data-source': source || undefined })}>
<div class="row">${box}${redisplayButton(slot, wording.text('button.search.label'), { class: 'button' })}</div>
<div class="options" id="${id}-options">${noneOption}${optionsFor(slot, type, chosen, found)}
${note && html`<p class="hint">${wording.text(note)}</p>`}${hidden(`${SEARCHED}.${name}`, typedText(typed))}</div></div>`;
}
