import type { Class } from '@sangreal/core';
import { errorsOf, type FieldError } from '@sangreal/validation';
import { html, htmlAttributes, type SafeHtml } from '@sangreal/views';
import { conflictOf } from '../controller/conflict';
import { concreteClasses, staticsOf } from '../model/domain-class';
import { isText, isToOne, valueOf, type Field } from '../model/field';
import { toOneControl } from './controls/association-control';
import { collectionControl, readOnly } from './controls/collection-control';
import { clearBox, isCleared, versionField, type Control, type Slot } from './controls/control';
import { fileControl, valueControl } from './controls/value-control';
import { isShown } from './display';
import { hasRows, innerFields, isEditable, isInline } from './editable';
import { findOverride, renderOverride } from './overrides';
import { hasRow, type Screen } from './screen';

export interface FieldOptions {
  readonly prefix?: string | undefined;
  readonly label?: string | undefined;
  /** For the control's element. */
  readonly attributes?: Readonly<Record<string, unknown>>;
  /** Renders a control in place of the usual one. */
  readonly widget?: ((variables: object) => Promise<SafeHtml>) | undefined;
}

export function fieldId(name: string): string {
  return `field-${name}`;
}

/** The fields of a form: what can be edited and, once there is a row, the associations that lead to other forms. */
export function formFields(screen: Screen, bean: object, fields: readonly Field[]): Field[] {
  const leadsOn = (field: Field): boolean =>
    hasRow(bean) && ['toMany', 'hasOne'].includes(field.kind) && isShown(field);
  return fields.filter((field) => isEditable(field, bean, screen.application) || leadsOn(field));
}

export async function renderFields(
  screen: Screen,
  bean: object,
  fields: readonly Field[],
  prefix?: string,
  attributes: FieldOptions['attributes'] = {},
): Promise<SafeHtml> {
  const parts: SafeHtml[] = [];
  for (const field of fields) parts.push(await renderField(screen, bean, field, { prefix, attributes }));
  return html`${parts}`;
}

/** A label, a control, and the errors and help that go with them. */
export async function renderField(
  screen: Screen,
  bean: object,
  field: Field,
  options: FieldOptions,
): Promise<SafeHtml> {
  const { wording } = screen;
  const errors = errorsAt(screen, bean, field);
  const slot = slotFor(screen, bean, field, errors, options);
  const { id, label, name, required, attributes } = slot;

  const widget = options.widget ?? overriding(slot, 'widget');
  const wrapper = overriding(slot, 'wrapper');
  const variables = (widget ?? wrapper) && {
    ...{ bean, property: field.path, label, name, id, required, attributes, constraints: field.constraints },
    ...{ invalid: errors.length > 0, errors: errors.map(({ message }) => message) },
    value: field.secret ? null : slot.failure ? slot.failure.rejectedValue : await valueOf(bean, field),
  };
  const isGroup = field.kind === 'embedded' || (isInline(field) && isEditable(field, bean, screen.application));
  if (isGroup && !variables) return renderGroup(slot, errors, options.prefix);

  const control = widget && variables ? { markup: await widget(variables) } : await controlFor(slot, options.prefix);
  if (wrapper) return wrapper({ ...variables, widget: control.markup });

  const saved = conflictOf(bean)?.saved.get(field.path);
  const notes = [
    ...errors.map(({ message }) => html`<p class="error">${message}</p>`),
    ...(control.warning ? [html`<p class="changed">${control.warning}</p>`] : []),
    ...(saved === undefined
      ? []
      : [html`<p class="changed lines">${wording.text('stored.value.label')} <b>${saved}</b></p>`]),
    ...[wording.hint(field), control.hint].flatMap((hint) => (hint ? html`<p class="hint">${hint}</p>` : [])),
  ];

  const isOptional = field.nullable && isEditable(field, bean, screen.application);
  const title = html`${label}${isOptional && html` <span class="hint">${wording.text('optional.label')}</span>`}`;
  const content = html`<div class="control">${control.markup}<div class="notes" id="${id}-notes">${notes}</div></div>`;
  if (!control.isGroup)
    return html`<div class="field"><label class="label" for="${id}">${title}</label>${content}</div>\n`;

  const group = {
    class: 'field',
    id,
    role: 'group',
    'aria-labelledby': `${id}-label`,
    'aria-describedby': `${id}-notes`,
  };
  return html`<div${htmlAttributes(group)}><span class="label" id="${id}-label">${title}</span>${content}</div>\n`;
}

// A collection answers for its members' errors too, unless they have controls of their own here.
function errorsAt({ application }: Screen, bean: object, own: Field): FieldError[] {
  const { path, kind } = own;
  const hasInnerControls = kind === 'embedded' || isInline(own) || hasRows(own, application);
  const isOwn = ({ field }: FieldError): boolean =>
    field === path || (!hasInnerControls && [`${path}.`, `${path}[`].some((start) => field.startsWith(start)));
  return errorsOf(bean).fieldErrors.filter(isOwn);
}

function slotFor(screen: Screen, bean: object, field: Field, errors: FieldError[], options: FieldOptions): Slot {
  const name = options.prefix ? `${options.prefix.replace(/\.$/, '')}.${field.path}` : field.path;
  const id = String(options.attributes?.id ?? fieldId(name));
  const state = { 'aria-invalid': errors.length > 0 || undefined, 'aria-describedby': `${id}-notes` };

  return {
    ...{ screen, bean, field, name, id },
    label: options.label ?? screen.wording.label(field),
    required: isRequired(field),
    failure: errors.find(({ bindingFailure }) => bindingFailure),
    attributes: { ...state, ...options.attributes },
  };
}

// The fields of an optional embedded object may all stay empty.
function isRequired(field: Field | undefined): boolean {
  return !field || (!field.nullable && !(isText(field) && field.constraints.blank) && isRequired(field.parent));
}

function overriding({ screen, bean, field }: Slot, name: 'widget' | 'wrapper'): FieldOptions['widget'] {
  const template = findOverride(screen, bean, field, name);
  return template === undefined ? undefined : (variables) => renderOverride(screen, template, variables);
}

async function controlFor(slot: Slot, prefix: string | undefined): Promise<Control> {
  const { screen, bean, field } = slot;

  if (!isEditable(field, bean, screen.application)) return readOnly(slot);
  if (field.kind === 'value') return valueControl(slot);
  if (isInline(field)) return { markup: await inlineFields(slot), isGroup: true };
  if (isToOne(field)) return toOneControl(slot);
  if (field.kind === 'file' || field.kind === 'files') return fileControl(slot);
  if (field.kind === 'embedded') {
    return {
      markup: await renderFields(screen, bean, formFields(screen, bean, field.children), prefix),
      isGroup: true,
    };
  }

  return collectionControl(slot, (member, inner) => {
    // The browser would not let a new member be removed until it was filled in.
    const attributes = hasRow(member) ? {} : { required: false };
    return renderFields(screen, member, innerFields(member, field, screen.application), inner, attributes);
  });
}

async function inlineFields({ screen, bean, field, name }: Slot): Promise<SafeHtml> {
  const { application } = screen;
  const held = (await valueOf(bean, field)) as object | null;
  const child = held ?? staticsOf(concreteClasses(field.target as Class, application)[0] as Class).create({});

  const fields = innerFields(child, field, application);

  // Until an optional object exists, all of its fields may stay empty.
  const attributes = !held && field.nullable ? { required: false } : {};
  return html`${versionField(screen, child, name)}${await renderFields(screen, child, fields, name, attributes)}`;
}

async function renderGroup(slot: Slot, errors: readonly FieldError[], prefix: string | undefined): Promise<SafeHtml> {
  const { screen, bean, field, id, label } = slot;
  const optional = field.nullable && html` <span class="hint">${screen.wording.text('optional.label')}</span>`;
  const removal =
    field.kind === 'embedded' && field.nullable && hasRow(bean) && (valueOf(bean, field) !== null || isCleared(slot));

  return html`<fieldset class="group" id="${id}"><legend>${label}${optional}</legend>
${errors.map(({ message }) => html`<p class="error">${message}</p>`)}${(await controlFor(slot, prefix)).markup}
${removal && html`<div class="field"><span></span>${clearBox(slot)}</div>`}</fieldset>\n`;
}
