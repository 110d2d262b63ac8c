import { describeDomain } from '@sangreal/orm';
import { html, htmlAttributes, type SafeHtml } from '@sangreal/views';
import type { FieldError } from '@sangreal/validation';
import { conflictOf } from '../../controller/conflict';
import { classOf, type Field } from '../../model/field';
import { hasRow, type Screen } from '../screen';

/** One field of one object, in a form. */
export interface Slot {
  readonly screen: Screen;
  readonly bean: object;
  readonly field: Field;
  readonly label: string;
  /** The parameter's name, and the HTML id. */
  readonly name: string;
  readonly id: string;
  readonly required: boolean;
  /** The error for input that did not convert, which is shown again as it was typed. */
  readonly failure: FieldError | undefined;
  /** What its element gets besides: the ARIA state, and whatever the tag passes on. */
  readonly attributes: Readonly<Record<string, unknown>>;
}

export interface Control {
  readonly markup: SafeHtml;
  /** It has several elements, or none that takes a label. */
  readonly isGroup?: boolean;
  readonly hint?: string | undefined;
  /** Input that a form cannot send back has been lost, and has to be given again. */
  readonly warning?: string | undefined;
}

/** The button that asks for the form again without saving, and the fields of a search box. */
export const REDISPLAY = '__redisplay';
export const SEARCH = '__search';
export const SEARCHED = '__searched';

/** The prefix of the controls that add to a collection that is too large for a form. Plain binding ignores it. */
export const MORE = '__more';

export function input(attributes: object): SafeHtml {
  return html`<input${htmlAttributes(attributes)}>`;
}

export function hidden(name: string, value: unknown): SafeHtml {
  return input({ type: 'hidden', name, value });
}

/** The version that a form was made from; with a prefix, that of an owned object in it. */
export function versionField({ application }: Screen, bean: object, prefix?: string): SafeHtml | false {
  const version = conflictOf(bean)?.version ?? (bean as { version?: unknown }).version;
  const isVersioned = hasRow(bean) && describeDomain(classOf(bean), application).versioned;
  return isVersioned && hidden(prefix ? `${prefix}.version` : 'version', version);
}

/** `address._city`, which tells binding more about `address.city`. */
export function markerName({ name }: Slot): string {
  return name.replace(/[^.]+$/, '_$&');
}

export function option(attributes: object, label: string): SafeHtml {
  return html`<label class="option">${input(attributes)} ${label}</label>`;
}

export function isCleared(slot: Slot): boolean {
  return [slot.screen.param(markerName(slot))].flat().includes('clear');
}

/** A box that empties what the other controls cannot: a file, a secret or an embedded object. */
export function clearBox(slot: Slot): SafeHtml {
  const label = slot.screen.wording.text('remove.label', slot.label);
  return option({ type: 'checkbox', name: markerName(slot), value: 'clear', checked: isCleared(slot) }, label);
}

export function select(
  slot: Slot,
  choices: readonly (readonly [value: string, label: string])[],
  chosen: string,
): SafeHtml {
  const { screen, field, id, name, required, attributes } = slot;
  const blank = field.nullable ? '—' : screen.wording.text('choose.label');

  const isSettled = required && choices.some(([value]) => value === chosen);
  const options = selectOptions([...(isSettled ? [] : [['', blank] as const]), ...choices], chosen);
  return html`<select${htmlAttributes({ id, name, required, ...attributes })}>${options}</select>`;
}

export function selectOptions(
  choices: readonly (readonly [value: string, label: string])[],
  chosen: string,
): SafeHtml[] {
  return choices.map(
    ([value, label]) => html`<option${htmlAttributes({ value, selected: value === chosen })}>${label}</option>`,
  );
}

/** Only the actions of a scaffolded controller know that such a button must not save. */
export function canRedisplay({ managed, webRequest }: Screen): boolean {
  return managed !== undefined && ['create', 'save', 'edit', 'update'].includes(webRequest?.actionName ?? '');
}

export function redisplayButton({ name }: Slot, label: string, attributes: object): SafeHtml {
  const all = { name: REDISPLAY, value: name, formnovalidate: true, ...attributes };
  return html`<button${htmlAttributes(all)}>${label}</button>`;
}
