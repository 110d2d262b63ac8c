import { errorsOf, FieldError, type ObjectError } from '@sangreal/validation';
import { html, type SafeHtml } from '@sangreal/views';
import { hidden, REDISPLAY, versionField } from '../fields/controls/control';
import { isEditable, isInline } from '../fields/editable';
import { fieldId } from '../fields/form-field';
import { hasRow, type Screen } from '../fields/screen';
import { classOf, findField } from '../model/field';
import { idText } from '../model/identity';

/** The flash messages and, for an object, what kept it from being saved. */
export function renderMessages(screen: Screen, bean: object | undefined): SafeHtml {
  const { message, error } = screen.webRequest?.flash ?? {};
  const errors = bean ? errorsOf(bean).allErrors : [];

  const summary = html`<div class="notice problem" role="alert"><p>${screen.wording.text('errors.title')}</p>
<ul>${errors.map((problem) => html`<li>${linkToField(screen, bean as object, problem)}</li>`)}</ul></div>`;

  return html`${Boolean(message) && html`<div class="notice" role="status">${message as string}</div>`}
${Boolean(error) && html`<div class="notice problem" role="alert">${error as string}</div>`}${errors.length > 0 && summary}`;
}

function linkToField({ application }: Screen, bean: object, error: ObjectError): SafeHtml {
  const path = error instanceof FieldError ? error.field.replace(/\[.*/, '') : '';
  const top = findField(classOf(bean), path.replace(/\..*/, ''), application);
  const field = top && isInline(top) ? top : findField(classOf(bean), path, application);

  const hasControl = field && isEditable(field, bean, application);
  return hasControl ? html`<a href="#${fieldId(path)}">${error.message}</a>` : html`${error.message}`;
}

/** A form that carries what the action needs besides the fields: the id, the version and the class. */
export function renderForm(screen: Screen, bean: object, attributes: object, content: SafeHtml): SafeHtml {
  const { g, application, links, managed } = screen;
  const type = classOf(bean);
  const id = hasRow(bean) ? idText(bean, application) : undefined;
  const subclass = id === undefined && type !== managed?.type && hidden('class', type.name);
  const enctype = content.markup.includes('type="file"') ? 'multipart/form-data' : undefined;

  // Enter presses a form's first button, which must be the one that saves.
  const isInteractive = content.markup.includes(`name="${REDISPLAY}"`);
  const script = html`<script src="${links.resource({ file: 'sangreal/forms.js' })}" defer></script>`;
  const extras = isInteractive && html`<button hidden></button>${script}`;

  return g.form({ id, enctype, ...attributes }, html`${subclass}${versionField(screen, bean)}${extras}${content}`);
}
