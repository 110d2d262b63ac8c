import type { Class } from '@sangreal/core';
import { html, type SafeHtml } from '@sangreal/views';
import { findById } from '../../model/domain-class';
import { valueOf } from '../../model/field';
import { membersOf, type Members } from '../../model/members';
import { displayField } from '../display';
import { hasRows } from '../editable';
import { hasRow } from '../screen';
import { toManyControl, toMapControl } from './association-control';
import { canRedisplay, markerName, MORE, REDISPLAY, type Control, type Slot } from './control';
import { MOST_ROWS, rowsControl, type MemberFields } from './rows-control';
import { valuesControl } from './values-control';

/** The control for a collection of any kind. */
export async function collectionControl(slot: Slot, fieldsFor: MemberFields): Promise<Control> {
  const { screen, bean, field } = slot;
  const members = await membersOf(bean, field);
  const isOwned = hasRows(field, screen.application);
  if (isOwned && !canRedisplay(screen)) return readOnly(slot);

  // A form that held only some of the members would remove the others.
  const isTooLong = isOwned && members.total > MOST_ROWS && !screen.param(markerName(slot));
  if (isTooLong || members.total > members.entries.length) return addingControl(slot, fieldsFor);

  if (isOwned) return rowsControl(slot, members, fieldsFor);
  if (field.kind === 'values') return valuesControl(slot, members);
  if (field.stored?.shape === 'map') return toMapControl(slot, members);
  return toManyControl(
    slot,
    members.entries.map(([, member]) => member as object),
  );
}

export async function readOnly({ screen, bean, field }: Slot): Promise<Control> {
  return { markup: html`<div class="value">${await displayField(screen, bean, field)}</div>`, isGroup: true };
}

/** The first members, and a control that only adds others. */
async function addingControl(slot: Slot, fieldsFor: MemberFields): Promise<Control> {
  const { screen, field, name } = slot;
  const shown = await readOnly(slot);
  const adding = { ...slot, name: `${MORE}.${name}` };
  const below = ({ markup }: { markup: SafeHtml }): Control => ({ ...shown, markup: html`${shown.markup}${markup}` });

  if (field.kind !== 'toMany' || name !== field.name || !canRedisplay(screen)) return shown;
  if (hasRows(field, screen.application))
    return below(await rowsControl(adding, await unsavedMembers(adding), fieldsFor));
  if (field.stored?.shape === 'map') return shown;

  const ticked: (object | null)[] = [];
  for (const id of [screen.param(adding.name) ?? []].flat()) {
    ticked.push(await findById(field.target as Class, id, screen.application));
  }
  return below(
    await toManyControl(
      adding,
      ticked.filter((row) => row !== null),
    ),
  );
}

async function unsavedMembers({ screen, bean, field, name }: Slot): Promise<Members> {
  const wasSent = screen.param(name) !== undefined || screen.param(REDISPLAY) === name;
  const all = wasSent ? [...((await valueOf(bean, field)) as object[] | Map<string, object>).entries()] : [];
  const entries = all.flatMap(([key, member]) =>
    hasRow(member) ? [] : [[typeof key === 'string' ? key : undefined, member] as const],
  );
  return { entries, total: entries.length };
}
