import { currentLocale } from '@sangreal/core';
import { describeDomain } from '@sangreal/orm';
import { errorsOf, FieldError, type ObjectError } from '@sangreal/validation';
import { html, type SafeHtml } from '@sangreal/views';
import { conflictOf } from '../controller/conflict';
import { hidden, REDISPLAY } from '../fields/controls/control';
import { isEditable, isInline } from '../fields/editable';
import { fieldId } from '../fields/form-field';
import { hasRow, type Screen } from '../fields/screen';
import { classOf, fieldsOf, findField, leavesOf, valueOf } from '../model/field';
import { idText } from '../model/identity';
import { countMembers } from '../model/members';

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

function versionField({ application }: Screen, bean: object): SafeHtml | false {
  const version = conflictOf(bean)?.version ?? (bean as { version?: unknown }).version;
  return hasRow(bean) && describeDomain(classOf(bean), application).versioned && hidden('version', version);
}

/** A button that asks before it deletes. The question is a popover, so it needs no script. */
export async function renderDeleteButton(screen: Screen, bean: object): Promise<SafeHtml> {
  const { g, application, wording } = screen;
  const id = idText(bean, application);
  const dialog = `delete-${classOf(bean).name}-${Buffer.from(id).toString('hex')}`;
  const doomed = await deletedWith(screen, bean);

  const buttons = html`${versionField(screen, bean)}
<button type="button" class="button" popovertarget="${dialog}" popovertargetaction="hide">${wording.text('button.cancel.label')}</button>
<button class="button primary danger">${wording.text('delete.label', wording.classLabel(classOf(bean)))}</button>`;
  const controller = screen.directory.controllerFor(classOf(bean), screen.webRequest?.controllerName);

  return html`<button type="button" class="button danger" popovertarget="${dialog}">${wording.text('button.delete.label')}</button>
<div class="dialog" id="${dialog}" popover role="dialog" aria-labelledby="${dialog}-title">
<h2 id="${dialog}-title">${wording.text('delete.confirm.title', wording.nameOf(bean))}</h2>
${doomed && html`<p>${wording.text('delete.cascade.message', doomed)}</p>`}<p>${wording.text('delete.confirm.message')}</p>
${g.form({ controller, action: 'delete', id, class: 'actions' }, buttons)}
</div>`;
}

/** What an object owns, as in `Songs (12) and Cover (1)`. */
async function deletedWith({ application, wording }: Screen, bean: object): Promise<string> {
  const parts: string[] = [];

  for (const field of leavesOf(fieldsOf(classOf(bean), application))) {
    if (!field.stored?.owned || field.secret) continue;

    const count =
      field.kind === 'toMany' ? await countMembers(bean, field) : Number((await valueOf(bean, field)) !== null);
    if (count > 0) parts.push(field.kind === 'toMany' ? `${wording.label(field)} (${count})` : wording.label(field));
  }
  return new Intl.ListFormat(currentLocale()).format(parts);
}
