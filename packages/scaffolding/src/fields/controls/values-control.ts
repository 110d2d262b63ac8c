import { isPlainObject } from '@sangreal/core';
import { html, type SafeHtml } from '@sangreal/views';
import type { Members } from '../../model/members';
import { canRedisplay, hidden, input, markerName, option, REDISPLAY, redisplayButton } from './control';
import type { Control, Slot } from './control';
import { inputText, labelled, needsTextArea, textArea, typedText } from './value-control';

type Row = readonly [key: string, text: string];

/** A list or map of plain values: a box to tick for each allowed value, or else a row for each and an empty one. */
export function valuesControl(slot: Slot, { entries }: Members): Control {
  const { screen, field, name } = slot;
  const isMap = field.stored?.shape === 'map';
  const marker = hidden(markerName(slot), isMap ? 'entries' : '');
  const held = entries.map(([key = '', value]): Row => [key, inputText(field, value)]);

  // Ticked boxes have neither an order nor repeats, so they suit only a set.
  if (field.constraints.inList && (field.stored?.shape ?? 'set') === 'set') {
    const boxes = labelled(slot, field.constraints.inList, ...entries.map(([, value]) => value)).map(([value, label]) =>
      option({ type: 'checkbox', name, value, checked: held.some(([, text]) => text === value) }, label),
    );
    return { markup: html`<div class="options">${boxes}</div>${marker}`, isGroup: true };
  }

  const rows = [...(slot.failure ? typedRows(screen.param(name)) : held), ['', ''] as const];
  const label = screen.wording.text('button.more.label');
  const more = canRedisplay(screen) && redisplayButton(slot, label, { class: 'button small', 'data-add-row': '' });

  return {
    markup: html`${rows.map((row, index) => renderRow(slot, row, index, index === rows.length - 1))}${more}${marker}`,
    hint: screen.wording.text('entry.hint'),
    isGroup: true,
  };
}

function typedRows(typed: unknown): Row[] {
  const rows = [typed]
    .flat()
    .map((row): Row => (isPlainObject(row) ? [typedText(row.key), typedText(row.value)] : ['', typedText(row)]));
  return rows.filter((row) => row.join('') !== '');
}

function renderRow({ screen, field, name, label }: Slot, [key, text]: Row, index: number, isLast: boolean): SafeHtml {
  const { wording } = screen;
  const title = wording.text('entry.label', label, index + 1);
  const autofocus = isLast && screen.param(REDISPLAY) === name;
  const box = (attributes: object): SafeHtml =>
    needsTextArea(field, text) ? textArea(attributes, text) : input({ type: 'text', value: text, ...attributes });

  if (field.stored?.shape !== 'map') {
    return html`<div class="row">${box({ name: `${name}[${index}]`, 'aria-label': title, autofocus })}</div>`;
  }

  const part = (which: 'key' | 'value'): object => {
    const placeholder = wording.text(`entry.${which}.label`);
    return { name: `${name}[${index}].${which}`, placeholder, 'aria-label': `${title}: ${placeholder}` };
  };
  return html`<div class="row">${input({ type: 'text', value: key, autofocus, ...part('key') })}${box(part('value'))}${key !== '' && hidden(`${name}[${index}].was`, key)}</div>`;
}
