import type { TestFile } from '../requests/form-data';
import { ancestorsOf, childElements, rawTextOf, textOf, type Element, type HtmlDocument } from './html-document';

/** What has been typed into a textarea, or chosen for a file input. Other controls keep their state in attributes. */
export const typedText = new WeakMap<Element, string>();
export const chosenFiles = new WeakMap<Element, readonly TestFile[]>();

const BUTTON_TYPES = ['submit', 'image', 'reset', 'button'];

/** An input's type, a button's type, `select` or `textarea`. */
export function typeOf({ name, attribs }: Element): string {
  const type = attribs.type?.toLowerCase();
  if (name === 'button') return type === 'button' || type === 'reset' ? type : 'submit';
  return name === 'input' ? (type ?? 'text') : name;
}

export function isButton(control: Element): boolean {
  return BUTTON_TYPES.includes(typeOf(control));
}

export function submits(control: Element): boolean {
  return ['submit', 'image'].includes(typeOf(control));
}

/** A disabled fieldset disables what it holds, apart from its first legend. */
export function isDisabled(element: Element): boolean {
  const line = [element, ...ancestorsOf(element)];

  return line.some((ancestor, depth) => {
    if (!('disabled' in ancestor.attribs)) return false;
    if (depth === 0 || ancestor.name === 'optgroup') return true;
    return (
      ancestor.name === 'fieldset' && line[depth - 1] !== childElements(ancestor).find(({ name }) => name === 'legend')
    );
  });
}

export function formOf(document: HtmlDocument, control: Element): Element | undefined {
  const { form } = control.attribs;
  const owner = form === undefined ? ancestorsOf(control).find(({ name }) => name === 'form') : document.byId(form);
  return owner?.name === 'form' ? owner : undefined;
}

export function controlsOf(document: HtmlDocument, form: Element | undefined): Element[] {
  return document.all('input, select, textarea, button').filter((control) => formOf(document, control) === form);
}

/** The texts by which a reader knows a control. A mark for a required field is not a part of them. */
export function labelsOf(document: HtmlDocument, control: Element): string[] {
  const { id, 'aria-label': spoken, 'aria-labelledby': sources = '' } = control.attribs;
  const around = ancestorsOf(control).filter(({ name, attribs }) => name === 'label' && attribs.for === undefined);
  const pointing = document.all('label[for]').filter(({ attribs }) => attribs.for === id);
  const named = sources.split(/\s+/).flatMap((source) => (source && document.byId(source)) || []);

  const isNoText = ({ name, attribs }: Element): boolean =>
    ['select', 'textarea'].includes(name) || attribs['aria-hidden'] === 'true';
  const texts = [...around, ...pointing, ...named].map((label) => textOf(label, isNoText).replace(/[\s*:]+$/, ''));
  return spoken === undefined ? texts : [...texts, spoken];
}

export function optionValue(option: Element): string {
  return (
    option.attribs.value ??
    rawTextOf(option)
      .replace(/[ \t\n\f\r]+/g, ' ')
      .replace(/^ | $/g, '')
  );
}

/** A drop-down list always has one option selected: the last that says so, or else the first that may be. */
export function selectedOptions(document: HtmlDocument, select: Element): Element[] {
  const options = document.all('option', select);
  const marked = options.filter(({ attribs }) => 'selected' in attribs);

  if ('multiple' in select.attribs) return marked;
  if (marked.length > 0 || Number(select.attribs.size) > 1) return marked.slice(-1);
  return options.filter((option) => !isDisabled(option)).slice(0, 1);
}

export function setFlag({ attribs }: Element, name: 'checked' | 'selected', isOn: boolean): void {
  if (isOn) attribs[name] = '';
  else delete attribs[name];
}
