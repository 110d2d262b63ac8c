import type { Class } from '@sangreal/core';
import { html, type SafeHtml } from '@sangreal/views';
import { findField, type Field } from '../model/field';
import { idText } from '../model/identity';
import { membersOf } from '../model/members';
import { valueText } from '../model/value-text';
import { isEditable } from './editable';
import { hasRow, type Screen } from './screen';

const FEW = 10;

/** A collection: its first members, a way to the rest, and a way to add one. */
export async function displayMembers(screen: Screen, bean: object, field: Field, brief = false): Promise<SafeHtml> {
  const { wording } = screen;
  const { entries, total } = await membersOf(bean, field, FEW);
  if (brief) return html`${total}`;

  // Members are cut short only where another page lists them all.
  const all = total > FEW ? listUrl(screen, bean, field) : undefined;
  const items = entries.slice(0, all ? FEW : undefined).map(([key, member]) => {
    const content = field.kind === 'toMany' ? screen.linkTo(member as object) : valueText(field, member, wording);
    return html`<li>${key !== undefined && html`<span class="muted">${key}:</span> `}${content}</li>`;
  });
  if (!all && total > items.length) {
    items.push(html`<li class="muted">${wording.text('list.more.message', total - items.length)}</li>`);
  }

  const seeAll = all && html`<a class="button small" href="${all}">${wording.text('list.all.label', total)}</a>`;
  const add = field.kind === 'toMany' ? addLink(screen, bean, field) : undefined;
  const actions = (seeAll ?? add) && html`<div class="actions">${add}${seeAll}</div>`;
  return items.length > 0 ? html`<ul class="links">${items}</ul>${actions}` : actions || nothing(screen);
}

export function nothing({ wording }: Screen): SafeHtml {
  return html`<span class="muted" aria-hidden="true">—</span><span class="visually-hidden">${wording.text('none.label')}</span>`;
}

/** Leads to the owner's form, if members are chosen there; else to the form of a new member that points back. */
export function addLink(screen: Screen, bean: object, field: Field): SafeHtml | undefined {
  const { application, wording } = screen;
  const target = field.target as Class;
  const back = backField(screen, field);
  if (!hasRow(bean)) return undefined;

  const chosenInForm = isEditable(field, bean, application) && screen.webRequest?.actionName === 'show';
  const name = back?.kind === 'toOne' ? `${back.name}.id` : back?.name;
  const url = chosenInForm
    ? screen.urlOf(bean, 'edit', { fragment: `field-${field.path}` })
    : back?.bindable && screen.url(target, 'create', { params: { [name as string]: idText(bean, application) } });

  return url
    ? html`<a class="button small" href="${url}">${wording.text('add.label', wording.classLabel(target))}</a>`
    : undefined;
}

function listUrl(screen: Screen, bean: object, field: Field): string | undefined {
  const back = backField(screen, field);
  const params = back && { [`filter.${back.name}`]: idText(bean, screen.application) };
  return params && screen.url(field.target as Class, 'index', { params });
}

function backField({ application }: Screen, { target, stored }: Field): Field | undefined {
  const back = target && stored?.backReference ? findField(target, stored.backReference, application) : undefined;
  return back?.secret ? undefined : back;
}
