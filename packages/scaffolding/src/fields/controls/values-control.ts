import { isPlainObject } from '@sangreal/core';
import { html, type SafeHtml } from '@sangreal/views';
import type { Members } from '../../model/members';
import { canRedisplay, hidden, input, markerName, option, REDISPLAY, redisplayButton } from './control';
import type { Control, Slot } from './control';
import { inputText, labelled, needsTextArea, textArea, typedText } from './value-control';

export type Row = readonly [key: string, text: string];
type Box = (attributes: object, text: string) => SafeHtml;

/** A list or map of plain values: a box to tick for each allowed value, or else a row for each and an empty one. */
export function valuesControl(slot: Slot, { entries }: Members): Control {
  const { field, name } = slot;
  const held = entries.map(([key = '', value]): Row => [key, inputText(field, value)]);

  // Ticked boxes have neither an order nor repeats, so they suit only a set.
  if (field.constraints.inList && (field.stored?.shape ?? 'set') === 'set') {
    const boxes = labelled(slot, field.constraints.inList, ...entries.map(([, value]) => value)).map(([value, label]) =>
      option({ type: 'checkbox', name, value, checked: held.some(([, text]) => text === value) }, label),
    );
    return { markup: html`<div class="options">${boxes}</div>${hidden(markerName(slot), '')}`, isGroup: true };
  }

  return entriesControl(slot, held, (attributes, text) =>
    needsTextArea(field, text) ? textArea(attributes, text) : input({ type: 'text', value: text, ...attributes }),
  );
}

/** A row for each entry and an empty one. `box` makes the element for a row's value. */
export function entriesControl(slot: Slot, held: readonly Row[], box: Box): Control {
  const { screen, field, name } = slot;
  const marker = field.stored?.shape === 'map' ? mapMarkers(slot, held) : hidden(markerName(slot), '');
  const rows = [...(slot.failure ? typedRows(screen.param(name)) : held), ['', ''] as const];
  const label = screen.wording.text('button.more.label');
  const more = canRedisplay(screen) && redisplayButton(slot, label, { class: 'button small', 'data-add-row': '' });

  return {
    markup: html`${rows.map((row, index) => renderRow(slot, row, index, index === rows.length - 1, box))}${more}${marker}`,
    hint: screen.wording.text('entry.hint'),
    isGroup: true,
  };
}

// A form that comes back unsaved no longer has the keys that were renamed or removed, and must go on naming them.
function mapMarkers(slot: Slot, held: readonly Row[]): SafeHtml {
  const sent = [slot.screen.param(slot.name)].flat().map((row) => (isPlainObject(row) ? typedText(row.was) : ''));
  const keys = new Set([...sent, ...held.map(([key]) => key)].filter(Boolean));
  const earlier = [...keys].map((key, index) => hidden(`${slot.name}[${index}].was`, key));
  return html`${earlier}${hidden(markerName(slot), 'entries')}`;
}

function typedRows(typed: unknown): Row[] {
  const rows = [typed]
    .flat()
    .map((row): Row => (isPlainObject(row) ? [typedText(row.key), typedText(row.value)] : ['', typedText(row)]));
  return rows.filter((row) => row.join('') !== '');
}

function renderRow(
  { screen, field, name, label }: Slot,
  [key, text]: Row,
  index: number,
  isLast: boolean,
  box: Box,
): SafeHtml {
  const { wording } = screen;
  const title = wording.text('entry.label', label, index + 1);
  const autofocus = isLast && screen.param(REDISPLAY) === name;

  if (field.stored?.shape !== 'map') {
    return html`<div class="row">${box({ name: `${name}[${index}]`, 'aria-label': title, autofocus }, text)}</div>`;
  }

  const part = (which: 'key' | 'value'): object => {
    const placeholder = wording.text(`entry.${which}.label`);
    return { name: `${name}[${index}].${which}`, placeholder, 'aria-label': `${title}: ${placeholder}` };
  };
  return html`<div class="row">${input({ type: 'text', value: key, autofocus, ...part('key') })}${box(part('value'), text)}</div>`;
}
