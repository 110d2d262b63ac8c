import { SangrealError } from '@sangreal/core';
import { isPending, peek } from './pending';
import { SafeHtml, ScriptText } from './safe-html';

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

const ENTITY_BY_CODE = Array.from({ length: 64 }, (_, code) => ENTITIES[String.fromCharCode(code)] ?? '');
const HAS_SPECIAL = /[&<>"']/;
const entityFor = (character: string): string => ENTITIES[character] ?? character;

// A loop, because `replace` with a function costs several times as much, and every value of a page passes here.
export function escapeHtml(text: string): string {
  if (!HAS_SPECIAL.test(text)) return text;

  let escaped = '';
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const entity = ENTITY_BY_CODE[Math.min(text.charCodeAt(index), ENTITY_BY_CODE.length - 1)];
    if (!entity) continue;

    escaped += text.slice(copied, index) + entity;
    copied = index + 1;
  }
  return escaped + text.slice(copied);
}

/** A value for a place that takes no elements, such as an attribute. The entities of markup are not escaped again. */
export function escapeText(value: unknown): string {
  if (typeof value === 'string') return escapeHtml(value);
  return value instanceof SafeHtml ? value.markup.replace(/[<>"']/g, entityFor) : escapeHtml(textOf(value));
}

/** A value as plain text. */
export function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value === null || value === undefined) return '';
  if (typeof value !== 'object') return String(value);
  if (Array.isArray(value)) return value.map(textOf).join(',');
  if (isPending(value)) throw promiseError();

  // A request can send an object whose `toString` is missing, or is no function.
  return typeof value.toString === 'function' ? String(value.toString()) : '';
}

export function promiseError(): SangrealError {
  return new SangrealError('E_VIEW_PROMISE', 'A promise cannot be waited for here.', {
    hint: 'Await it first. Inside a callback, loop with <g:each> or "for (const x of list)" instead.',
  });
}

/** What `<%= %>` writes. It is a promise only when the value has to be waited for. */
export function markupOf(value: unknown): string | Promise<string> {
  if (typeof value === 'string') return escapeHtml(value);
  if (typeof value === 'number') return String(value);
  if (value instanceof SafeHtml) return value.markup;

  const ready = peek(value);
  if (isPending(ready)) return Promise.resolve(ready).then(markupOf);
  if (ready !== value) return markupOf(ready);

  // Commas between the results of `list.map(tag)` are never wanted.
  if (Array.isArray(value) && value.some((item) => item instanceof SafeHtml || isPending(item))) {
    return joinMarkup(value.map(markupOf));
  }
  return escapeHtml(textOf(value));
}

/** What `<%= %>` writes inside `<script>`. */
export function scriptMarkupOf(value: unknown): string | Promise<string> {
  if (value instanceof ScriptText) return value.code;
  return isPending(value) ? Promise.resolve(value).then(scriptMarkupOf) : markupOf(value);
}

export function joinMarkup(parts: readonly (string | Promise<string>)[]): string | Promise<string> {
  return parts.some(isPending) ? Promise.all(parts).then((ready) => ready.join('')) : parts.join('');
}

const SCRIPT_START_OR_COMMENT = /<!--[^]*?(?:-->|$)|<script(?=[\s>])(?:[^>"']|"[^"]*"|'[^']*')*>/gi;
const SCRIPT_END = /<\/script\b/gi;

/** Whether markup that ends with this text is inside a `<script>`, given whether it was before the text. */
export function endsInScript(text: string, before: boolean): boolean {
  let inScript = before;
  for (let position = 0; ;) {
    const boundary = inScript ? SCRIPT_END : SCRIPT_START_OR_COMMENT;
    boundary.lastIndex = position;
    const found = boundary.exec(text)?.[0];
    if (found === undefined) return inScript;

    if (!found.startsWith('<!')) inScript = !inScript;
    position = boundary.lastIndex;
  }
}
