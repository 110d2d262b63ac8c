import { types } from 'node:util';
import { isTruthy } from '../compiler/view-runtime';
import { attribute, otherAttributes } from '../output/attributes';
import { escapeText, textOf } from '../output/escape';
import { whenReady } from '../output/pending';
import { SafeHtml } from '../output/safe-html';
import type { Page } from '../rendering/page';
import { fieldOf, inputText, type FieldState } from './bean-fields';
import { names, type Flag, type HtmlAttrs } from './html-attributes';

export interface InputAttrs extends HtmlAttrs {
  name: string;
  value?: unknown;
  /** The object whose property `name` gives the value, or what the user typed for it, and `aria-invalid`. */
  bean?: unknown;
}

export interface FieldAttrs extends InputAttrs {
  type: string;
}

export interface CheckAttrs extends InputAttrs {
  checked?: Flag;
}

interface CheckState {
  readonly key?: string;
  readonly checked: boolean;
  readonly invalid: boolean;
}

const INPUT_NAMES = names('type name id value bean');
const CHECK_NAMES = names('type name id value bean checked');

/** How much of `2024-03-10T14:30:15` each kind of input takes. */
const DATE_SLICES: Readonly<Record<string, [number, number?]>> = { date: [0, 10], month: [0, 7], time: [11] };

export function hiddenInput(name: string, value: unknown, rest = ''): string {
  return `<input type="hidden"${attribute('name', name)}${attribute('value', value)}${rest}>`;
}

/** The field `_name`, which tells binding about a control. It is sent exactly when the control could be. */
export function marker({ name, disabled, form }: InputAttrs, value?: string): string {
  const marked = textOf(name).replace(/[^.]*$/, '_$&');
  return hiddenInput(marked, value, attribute('disabled', disabled) + attribute('form', form));
}

/** What a control shows: its `value`, else its bean's property. */
export function stateOf({ name, value, bean }: InputAttrs): FieldState {
  if (bean === undefined || bean === null) return { value, invalid: false };

  const field = fieldOf(bean, textOf(name));
  return value === undefined ? field : { ...field, value, type: undefined };
}

/** The name, the id, and whether the control is invalid. */
export function identity(attrs: InputAttrs, invalid: boolean, defaultId: unknown = attrs.name): string {
  const flagged = invalid && attrs['aria-invalid'] === undefined ? ' aria-invalid="true"' : '';
  return attribute('name', attrs.name) + attribute('id', attrs.id ?? defaultId) + flagged;
}

export function input(attrs: FieldAttrs, page: Page): SafeHtml {
  const type = textOf(attrs.type).toLowerCase();
  const state = stateOf(attrs);
  const isNumber = type === 'number' || type === 'range';
  const value = type === 'password' || type === 'file' ? undefined : valueFor(type, state, isNumber, page);

  // A browser would empty a number or date input that held what the user really typed.
  const shownAs = state.invalid && typeof state.value === 'string' && !fits(type, textOf(value)) ? 'text' : type;
  const own =
    attribute('type', shownAs) + identity(attrs, state.invalid && type !== 'hidden') + attribute('value', value);

  // Such an input sends 1.234 in every locale, which binding has to be told.
  const before = isNumber && shownAs === type ? marker(attrs, 'number') : '';
  return new SafeHtml(`${before}<input${own}${otherAttributes(attrs, INPUT_NAMES)}>`);
}

function valueFor(type: string, state: FieldState, isNumber: boolean, page: Page): unknown {
  const { value } = state;
  if (value instanceof SafeHtml) return value;

  const text = inputText(state, isNumber ? undefined : page.locale);
  if (isNumber && !state.invalid) return text.replace(/^(-?\d+),(\d+)$/, '$1.$2');
  return types.isDate(value) && Object.hasOwn(DATE_SLICES, type) ? text.slice(...(DATE_SLICES[type] ?? [])) : text;
}

function fits(type: string, text: string): boolean {
  if (text === '') return true;
  if (type === 'number') return /^-?(\d+|\d*\.\d+)(e[+-]?\d+)?$/i.test(text);
  if (type !== 'date' && type !== 'datetime-local') return true;

  const day = (type === 'date' ? /^(\d{4}-\d\d-\d\d)$/ : /^(\d{4}-\d\d-\d\d)T[\d:.]+$/).exec(text)?.[1];
  return day !== undefined && new Date(day).toJSON()?.startsWith(day) === true;
}

function textArea(attrs: InputAttrs, content: string, page: Page): SafeHtml {
  const state = stateOf(attrs);
  const value = state.value ?? new SafeHtml(content);
  const text = escapeText(value instanceof SafeHtml ? value : inputText(state, page.locale));

  // A browser drops the first line break in a text area.
  const start = /^[\r\n]/.test(text) ? '\n' : '';
  const own = identity(attrs, state.invalid) + otherAttributes(attrs, INPUT_NAMES);
  return new SafeHtml(`<textarea${own}>${start}${text}</textarea>`);
}

/** What stands for a value in a form: an object's id, or the value's text. */
export function keyOf(value: unknown): string {
  const isEntity = typeof value === 'object' && value !== null && 'id' in value;
  return isEntity ? textOf(value.id) : inputText({ value });
}

function checkable(type: string, attrs: CheckAttrs, state: CheckState, id?: string): string {
  const { key, checked, invalid } = state;
  const own = attribute('value', key) + attribute('checked', 'checked' in attrs ? attrs.checked : checked);
  return `<input type="${type}"${identity(attrs, invalid, id)}${own}${otherAttributes(attrs, CHECK_NAMES)}>`;
}

function holds(held: unknown, key: string): boolean {
  return [held ?? []].flat().some((one) => keyOf(one) === key);
}

function checkBox(attrs: CheckAttrs): SafeHtml | Promise<SafeHtml> {
  const { value } = attrs;
  const field = stateOf({ ...attrs, value: undefined });
  const { invalid } = field;
  const render = (state: CheckState): SafeHtml => new SafeHtml(marker(attrs) + checkable('checkbox', attrs, state));

  // A flag is the box's state; any other value is what the box sends.
  if ([true, false, 'true', 'false', '', null, undefined].includes(value as never)) {
    return render({ checked: isTruthy(value ?? field.value), invalid });
  }

  const key = keyOf(value);
  return whenReady(field.value, (held) => render({ key, checked: attrs.bean ? holds(held, key) : true, invalid }));
}

export function radio(attrs: CheckAttrs): SafeHtml {
  const key = keyOf(attrs.value);
  const { value: held, invalid } = stateOf({ ...attrs, value: undefined });

  // The buttons of a group share their name, but cannot share an id.
  const id = `${attrs.name}-${key.replace(/\s/g, '-')}`;
  return new SafeHtml(checkable('radio', attrs, { key, checked: holds(held, key), invalid }, id));
}

const inputOf = (
  type: string,
): { required: string[]; wrap: (attrs: InputAttrs, _: string, page: Page) => SafeHtml } => ({
  required: ['name'],
  wrap: (attrs, _, page) => input({ ...attrs, type }, page),
});

export const INPUT_TAGS = {
  field: {
    required: ['name', 'type'],
    wrap: (attrs: FieldAttrs, _: string, page: Page): SafeHtml => input(attrs, page),
  },
  textField: inputOf('text'),
  passwordField: inputOf('password'),
  hiddenField: inputOf('hidden'),
  textArea: { required: ['name'], wrap: textArea },
  checkBox: { required: ['name'], wrap: checkBox },
  radio: { required: ['name', 'value'], wrap: radio },
};
