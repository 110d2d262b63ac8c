import { html, type SafeHtml } from '@sangreal/views';
import { formatValue } from '@sangreal/validation';
import { isToOne, valueOf, type Field } from '../model/field';
import { fileTypeOf } from '../model/file-type';
import { valueText } from '../model/value-text';
import { shortened } from '../model/wording';
import { addLink, displayMembers, nothing } from './display-members';
import { findOverride, renderOverride } from './overrides';
import type { Screen } from './screen';

const LONGEST_CELL = 80;

/** Labels and values, for every field that may be shown. */
export async function displayAll(screen: Screen, bean: object, fields: readonly Field[]): Promise<SafeHtml> {
  const rows: SafeHtml[] = [];
  for (const field of fields.filter(isShown)) {
    rows.push(
      html`<div><dt>${screen.wording.label(field)}</dt><dd>${await displayField(screen, bean, field)}</dd></div>\n`,
    );
  }
  return html`<dl class="properties">\n${rows}</dl>`;
}

export function isShown({ secret, kind }: Field): boolean {
  return !secret && !['file', 'files', 'other'].includes(kind);
}

/** One field's value. A brief one fits in a cell of a table. */
export async function displayField(screen: Screen, bean: object, field: Field, brief = false): Promise<SafeHtml> {
  if (!isShown(field)) return html``;

  const held = valueOf(bean, field);
  const template = findOverride(screen, bean, field, 'displayWidget');
  if (template) {
    const model = { bean, property: field.path, label: screen.wording.label(field), value: await held, brief };
    return renderOverride(screen, template, model);
  }
  if (field.kind === 'toMany' || field.kind === 'values') return displayMembers(screen, bean, field, brief);

  const value = isToOne(field) ? await held : held;
  if (value === null || value === '') {
    return (field.kind === 'hasOne' && !brief && addLink(screen, bean, field)) || nothing(screen);
  }
  if (field.kind === 'embedded') return displayAll(screen, bean, field.children);
  if (isToOne(field)) return screen.linkTo(value as object);
  if (field.type === 'binary' && !brief) return displayFile(screen, bean, field, value as Buffer);
  return displayValue(screen, field, value, brief);
}

function displayValue({ wording }: Screen, field: Field, value: unknown, brief: boolean): SafeHtml {
  const { type, constraints } = field;
  const whole = valueText(field, value, wording);
  const text = brief ? shortened(whole, LONGEST_CELL) : whole;

  if (type === 'boolean') return html`<span class="badge ${value ? 'yes' : 'no'}">${text}</span>`;
  if (constraints.inList) return html`<span class="badge choice">${text}</span>`;
  if (type === 'date') return html`<time datetime="${formatValue(type, value)}">${text}</time>`;
  if (type === 'datetime') return html`<time datetime="${(value as Date).toISOString()}">${text}</time>`;
  if (type === 'uuid') return html`<code>${text}</code>`;
  if (brief) return html`${text}`;

  if (type === 'json') return html`<pre>${text}</pre>`;
  if (constraints.url && /^https?:\/\//i.test(text))
    return html`<a href="${text}" rel="noreferrer nofollow">${text}</a>`;
  if (constraints.email) return html`<a href="mailto:${encodeURIComponent(text).replace('%40', '@')}">${text}</a>`;
  return text.includes('\n') ? html`<span class="lines">${text}</span>` : html`${text}`;
}

/** A link to stored bytes, under a preview if they are an image. */
export function displayFile(screen: Screen, bean: object, field: Field, bytes: Buffer): SafeHtml {
  const { wording } = screen;
  const size = valueText(field, bytes, wording);
  const url = screen.urlOf(bean, 'show', { params: { download: field.path } });
  if (url === undefined) return html`${size}`;

  const isImage = fileTypeOf(bytes).mediaType.startsWith('image/');
  const preview = isImage && html`<img class="preview" src="${url}" alt="${wording.label(field)}">`;
  return html`${preview}<a href="${url}">${wording.text('file.download.label', size)}</a>`;
}
