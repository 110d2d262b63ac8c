import { currentTimeZone } from '@sangreal/core';
import { Decimal, formatValue, type LogicalType } from '@sangreal/validation';
import { html, htmlAttributes, type SafeHtml } from '@sangreal/views';
import { sizesOf, valueOf, type Field } from '../../model/field';
import { valueText } from '../../model/value-text';
import { displayFile } from '../display';
import { hasRow } from '../screen';
import { clearBox, hidden, input, isCleared, markerName, select, type Control, type Slot } from './control';
import { inputAttributes, lengths } from './input-attributes';

const LONGEST_LINE = 255;

/** The control for one plain value. */
export function valueControl(slot: Slot): Control {
  const { screen, bean, field, id, name, required, failure, attributes } = slot;
  const { type, nullable, constraints } = field;
  if (type === 'binary') return fileControl(slot);
  if (field.secret) return secretControl(slot);

  const value = valueOf(bean, field);
  if (type === 'boolean' && !nullable) {
    const box = input({ type: 'checkbox', id, name, checked: value === true, ...attributes });
    return { markup: html`${box}${hidden(markerName(slot), '')}` };
  }

  const text = failure ? typedText(failure.rejectedValue) : inputText(field, value);
  const choices = type === 'boolean' ? [true, false] : constraints.inList;
  if (choices) return { markup: select(slot, labelled(slot, choices, failure ? null : value), text) };

  if (needsTextArea(field, text)) {
    const own = type === 'json' ? { class: 'code', spellcheck: false } : lengths(field);
    return { markup: textArea({ id, name, required, rows: 4, ...own, ...attributes }, text) };
  }

  // A number or date input would drop what it cannot read, and the person could not correct it.
  const own = failure ? { type: 'text' } : inputAttributes(field);
  const element = input({ ...own, id, name, value: text, required, ...attributes });
  const isFraction = own.type === 'number' && type !== 'int';

  return {
    markup: html`${element}${isFraction && hidden(markerName(slot), 'number')}`,
    hint: type === 'datetime' ? screen.wording.text('time.zone.hint', currentTimeZone()) : undefined,
  };
}

/** The choices as values and labels. A stored value that is no longer among them is kept, and not swapped silently. */
export function labelled({ screen, field }: Slot, choices: readonly unknown[], ...held: unknown[]): [string, string][] {
  const all = [...choices, ...held.filter((value) => value !== null && value !== '')];
  return [...new Map(all.map((value) => [inputText(field, value), valueText(field, value, screen.wording)]))];
}

export function inputText({ type, constraints: { scale }, kind }: Field, value: unknown): string {
  const hasPlaces = kind === 'value' && Decimal.isDecimal(value) && scale !== undefined && scale <= 2;
  return hasPlaces && value.decimalPlaces() <= scale ? value.toFixed(scale) : formatValue(type as LogicalType, value);
}

export function typedText(typed: unknown): string {
  return typeof typed === 'object' ? '' : String(typed ?? '');
}

// An input drops line breaks, so saving its form would change a value that has some.
export function needsTextArea(field: Field, text: string): boolean {
  const { type, constraints } = field;
  const isLong = type === 'string' && (sizesOf(field)[1] ?? 0) > LONGEST_LINE && !constraints.url && !constraints.email;
  return type === 'text' || type === 'json' || isLong || /[\r\n]/.test(text);
}

// A parser drops the line break after the start tag, so this one protects any that the text begins with.
export function textArea(attributes: object, text: string): SafeHtml {
  return html`<textarea${htmlAttributes(attributes)}>\n${text}</textarea>`;
}

function secretControl(slot: Slot): Control {
  const { screen, bean, field, id, name, attributes } = slot;
  const keeps = hasRow(bean);
  const own = { type: 'password', id, name, autocomplete: 'new-password', required: slot.required && !keeps };

  const element = input({ ...own, ...lengths(field), ...attributes });
  return {
    markup: html`${element}${keeps && hidden(markerName(slot), 'keep')}${keeps && field.nullable && clearBox(slot)}`,
    hint: keeps ? screen.wording.text('secret.keep.hint') : undefined,
    warning: screen.param(name) ? screen.wording.text('secret.again.message') : undefined,
  };
}

export function fileControl(slot: Slot): Control {
  const { screen, bean, field, id, name, attributes } = slot;
  const bytes = valueOf(bean, field);

  // After an upload that was not saved, the object holds bytes that the database does not.
  const uploaded = screen.webRequest?.request.getFiles(name).some(({ size }) => size > 0) === true;
  const isStored = hasRow(bean) && Buffer.isBuffer(bytes);
  const current =
    isStored && !uploaded && !field.secret && html`<div class="value">${displayFile(screen, bean, field, bytes)}</div>`;

  const own = { type: 'file', id, name, required: slot.required && !isStored, multiple: field.kind === 'files' };
  const removal = field.nullable && (isStored || isCleared(slot)) && clearBox(slot);
  return {
    markup: html`${current}${input({ ...own, ...attributes })}${removal}`,
    warning: uploaded ? screen.wording.text('file.again.message') : undefined,
  };
}
