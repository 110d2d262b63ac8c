import { isPlainObject } from '@sangreal/core';
import { NO_BODY, renderEach, type Body } from '../libraries/tag-body';
import { attribute, isTrue, otherAttributes } from '../output/attributes';
import { escapeText, textOf } from '../output/escape';
import { html } from '../output/html-literal';
import { itemsOf, whenReady } from '../output/pending';
import { SafeHtml } from '../output/safe-html';
import type { Page } from '../rendering/page';
import { readPath } from './bean-fields';
import { names, type Flag } from './html-attributes';
import { identity, keyOf, marker, radio, stateOf, type InputAttrs } from './input-tags';

/** A property's name, or a function of the element. */
type Picker = string | ((element: never) => unknown) | undefined;

export interface ChoiceAttrs extends InputAttrs {
  /** A first option for no choice: `{ '': 'Choose one' }`, or only its label. */
  noSelection?: Readonly<Record<string, unknown>> | string | null | undefined;
  /** By default, whether the value is a list. */
  multiple?: Flag;
}

export interface SelectAttrs extends ChoiceAttrs {
  /** A list, an association, a query, or a map from keys to labels. */
  from: unknown;
  /** What each option sends. By default an object's `id`, or the element itself. */
  optionKey?: Picker;
  /** What each option shows. */
  optionValue?: Picker;
  optionDisabled?: Picker;
  /** What the options send, in the order of `from`. */
  keys?: readonly unknown[] | undefined;
  /** Labels come from the messages `<prefix>.<key>`. */
  valueMessagePrefix?: string | undefined;
}

export interface RadioGroupAttrs extends InputAttrs {
  values: unknown;
  /** Texts or message codes, in the order of `values`. */
  labels?: readonly unknown[] | undefined;
}

type Markup = SafeHtml | Promise<SafeHtml>;

const SELECT_NAMES = names(
  'name id value bean noSelection multiple from optionKey optionValue optionDisabled keys valueMessagePrefix',
);

function pick(picker: Picker, element: unknown): unknown {
  if (picker === undefined) return undefined;
  return typeof picker === 'function' ? picker(element as never) : (readPath(element, picker).value ?? '');
}

export function option(key: string, label: unknown, selected: boolean, disabled: unknown = false): string {
  const flags = attribute('selected', selected) + attribute('disabled', isTrue(disabled));
  return `<option${attribute('value', key)}${flags}>${escapeText(label)}</option>`;
}

export function emptyOptions({ noSelection }: ChoiceAttrs, chosen: ReadonlySet<string>): string {
  if (noSelection === undefined || noSelection === null) return '';

  const entries = isPlainObject(noSelection) ? Object.entries(noSelection) : [['', noSelection] as const];
  return entries.map(([key, label]) => option(key, label, chosen.has(key))).join('');
}

export function select(attrs: SelectAttrs, page: Page): Markup {
  const { from, keys, valueMessagePrefix: prefix, optionDisabled } = attrs;
  const state = stateOf(attrs);

  return whenReady(from, (source) => {
    const isMap = isPlainObject(source) || Object.prototype.toString.call(source) === '[object Map]';
    const { optionKey = isMap ? 'key' : undefined, optionValue = isMap ? 'value' : undefined } = attrs;
    const keyFor = (element: unknown): string => keyOf(pick(optionKey, element) ?? element);

    function render(elements: readonly unknown[], value: unknown): Markup {
      const isList = typeof value === 'object' && value !== null && Symbol.iterator in value;
      const values = isList ? [...(value as Iterable<unknown>)] : value === undefined || value === null ? [] : [value];
      const chosen = new Set(values.map((one) => (typeof one === 'object' && !isMap ? keyFor(one) : keyOf(one))));
      const multiple = 'multiple' in attrs ? isTrue(attrs.multiple) : (state.many ?? isList);

      const options = renderEach(elements, (element, index) => {
        const key = keys ? keyOf(keys[index]) : keyFor(element);
        const message = prefix === undefined ? undefined : page.views.messages.findMessage(`${prefix}.${key}`);
        return whenReady(message ?? pick(optionValue, element) ?? element, (label) => {
          return new SafeHtml(option(key, label, chosen.has(key), pick(optionDisabled, element)));
        });
      });

      const own =
        identity(attrs, state.invalid) + attribute('multiple', multiple) + otherAttributes(attrs, SELECT_NAMES);
      const start = `${multiple ? marker(attrs) : ''}<select${own}>${emptyOptions(attrs, chosen)}`;
      return whenReady(options, ({ markup }) => new SafeHtml(`${start}${markup}</select>`));
    }

    return whenReady(itemsOf(source), (elements) => whenReady(state.value, (value) => render(elements, value)));
  });
}

function radioGroup(attrs: RadioGroupAttrs, body: Body, page: Page): Markup {
  const { values, labels, id = attrs.name, ...rest } = attrs;

  return whenReady(itemsOf(values), (elements) =>
    whenReady(stateOf(attrs).value, (held) =>
      renderEach(elements, (value, index) => {
        const checked = held !== undefined && held !== null && keyOf(held) === keyOf(value);
        const button = radio({ ...rest, id: `${textOf(id)}-${index}`, value, checked });
        const code = labels?.[index];
        const label = (typeof code === 'string' ? page.views.messages.findMessage(code) : undefined) ?? code ?? value;

        return body === NO_BODY
          ? html`<label>${button} ${label}</label>`
          : body({ it: { radio: button, label, value } });
      }),
    ),
  );
}

export const SELECT_TAGS = {
  select: {
    required: ['name', 'from'],
    wrap: (attrs: SelectAttrs, _: string, page: Page): Markup => select(attrs, page),
  },
  radioGroup: {
    required: ['name', 'values'],
    variables: [{ name: 'it', type: '{ radio: SafeHtml; label: string; value: unknown }' }],
    run: radioGroup,
  },
};
