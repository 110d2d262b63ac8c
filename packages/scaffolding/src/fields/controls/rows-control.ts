import type { Class } from '@sangreal/core';
import { html, type SafeHtml } from '@sangreal/views';
import { idText } from '../../model/identity';
import type { Members } from '../../model/members';
import { hasRow } from '../screen';
import { hidden, input, markerName, option, redisplayButton, versionField, type Control, type Slot } from './control';

/** The most members whose fields fit in one form. */
export const MOST_ROWS = 50;
export const LONGEST_KEY = 255;

/** The marker of such a control, and the names that it adds to the members' own. */
export const ROWS = { marker: 'rows', key: '__key', remove: '__remove', newKey: '__newKey' } as const;

export type MemberFields = (member: object, prefix: string) => Promise<SafeHtml>;

/** A group of fields for each member of an owned collection. "Add" gets the form again, with one more. */
export async function rowsControl(slot: Slot, { entries }: Members, fieldsFor: MemberFields): Promise<Control> {
  const { screen, field, name, label } = slot;
  const { application, wording } = screen;
  const groups: SafeHtml[] = [];

  for (const [index, [key, member]] of (entries as [string | undefined, object][]).entries()) {
    const prefix = `${name}.${index}`;
    const title = key ?? wording.text('entry.label', label, index + 1);
    const id = hasRow(member) && hidden(`${prefix}.id`, idText(member, application));
    const identity = html`${id}${versionField(screen, member, prefix)}${key !== undefined && hidden(`${prefix}.${ROWS.key}`, key)}`;

    // A stored member that points back may be unable to do without its owner, so it is deleted on its own page.
    const isRemovable = !id || field.stored?.backReference === undefined;
    const box = option({ type: 'checkbox', name: `${prefix}.${ROWS.remove}` }, wording.text('remove.label', title));

    groups.push(html`<fieldset class="member"><legend>${title}</legend>${identity}
${await fieldsFor(member, prefix)}${isRemovable && box}</fieldset>\n`);
  }

  const placeholder = wording.text('entry.key.label');
  const keyBox = { type: 'text', name: `${name}.${ROWS.newKey}`, maxlength: LONGEST_KEY, placeholder };
  const newKey = field.stored?.shape === 'map' && input({ ...keyBox, 'aria-label': `${label}: ${placeholder}` });
  const text = wording.text('add.label', wording.classLabel(field.target as Class));
  const add = redisplayButton(slot, text, { class: 'button small' });

  return {
    markup: html`${groups}<div class="row">${newKey}${add}</div>${hidden(markerName(slot), ROWS.marker)}`,
    isGroup: true,
  };
}
