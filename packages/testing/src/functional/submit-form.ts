import { encodeEntries, type EncodedBody, type FormEntry } from '../requests/form-data';
import { chosenFiles, controlsOf, isButton, isDisabled, optionValue, selectedOptions } from './form-controls';
import { typedText, typeOf } from './form-controls';
import { ancestorsOf, rawTextOf, type Element, type HtmlDocument } from './html-document';

/** A request that is about to be sent. */
export interface Navigation {
  readonly method: string;
  readonly url: URL;
  readonly content?: EncodedBody | undefined;
}

/** The request that a browser sends for a form, by the rules of the HTML standard. */
export function submissionOf(
  document: HtmlDocument,
  form: Element,
  button: Element | undefined,
  urls: { page: URL; base: URL },
): Navigation {
  const setting = (name: string): string => button?.attribs[`form${name}`] ?? form.attribs[name] ?? '';
  const url = setting('action') === '' ? new URL(urls.page) : new URL(setting('action'), urls.base);

  const controls = controlsOf(document, form).filter((control) => !isDisabled(control));
  const entries = controls
    .filter((control) => !ancestorsOf(control).some(({ name }) => name === 'datalist'))
    .flatMap((control) => entriesOf(document, control, button, controls))
    .map(([name, value]): FormEntry => [withCrLf(name), typeof value === 'string' ? withCrLf(value) : value]);

  if (setting('method').toLowerCase() !== 'post') {
    url.search = String(encodeEntries(entries, false).body);
    return { method: 'GET', url };
  }
  return {
    method: 'POST',
    url,
    content: encodeEntries(entries, setting('enctype').toLowerCase() === 'multipart/form-data'),
  };
}

function entriesOf(
  document: HtmlDocument,
  control: Element,
  button: Element | undefined,
  controls: Element[],
): FormEntry[] {
  const { name = '', value } = control.attribs;
  const type = typeOf(control);

  if (isButton(control) && control !== button) return [];
  if (type === 'image') return ['x', 'y'].map((axis) => [name ? `${name}.${axis}` : axis, '0']);
  if (name === '') return [];

  switch (type) {
    case 'select':
      return selectedOptions(document, control)
        .filter((option) => !isDisabled(option))
        .map((option) => [name, optionValue(option)]);
    case 'checkbox':
      return 'checked' in control.attribs ? [[name, value ?? 'on']] : [];
    case 'radio': {
      const group = controls.filter((other) => typeOf(other) === 'radio' && other.attribs.name === name);
      return group.findLast(({ attribs }) => 'checked' in attribs) === control ? [[name, value ?? 'on']] : [];
    }
    case 'file': {
      const files = chosenFiles.get(control) ?? [];
      return files.length > 0 ? files.map((file) => [name, file]) : [[name, { fileName: '', content: '' }]];
    }
    case 'textarea':
      return [[name, typedText.get(control) ?? rawTextOf(control)]];
    case 'submit':
      return [[name, value ?? (control.name === 'input' ? 'Submit' : '')]];
    case 'hidden':
      return [[name, value ?? '']];
    default:
      return [[name, (value ?? '').replace(/[\r\n]/g, '')]];
  }
}

function withCrLf(text: string): string {
  return text.replace(/\r\n?|\n/g, '\r\n');
}
