import { endsInScript, joinMarkup, markupOf } from './escape';
import { whenReady } from './pending';
import { SafeHtml, ScriptText } from './safe-html';

type Waiting = PromiseLike<unknown> | readonly PromiseLike<unknown>[];

/** Markup; or a promise of it, when one of the values is a promise. */
export type HtmlResult<Values extends readonly unknown[]> = [Extract<Values[number], Waiting>] extends [never]
  ? SafeHtml
  : SafeHtml | Promise<SafeHtml>;

/**
 * Builds markup, and escapes each value that is not markup already: html`<b>${name}</b>`.
 * An array is joined with nothing between its elements; `null`, `undefined` and `false` write nothing.
 */
export function html<Values extends readonly unknown[]>(
  strings: TemplateStringsArray,
  ...values: Values
): HtmlResult<Values> {
  const parts: (string | Promise<string>)[] = [strings[0] ?? ''];

  values.forEach((value, index) => {
    const isCode = value instanceof ScriptText && endsInScript(strings.slice(0, index + 1).join(''), false);
    parts.push(isCode ? value.code : partOf(value), strings[index + 1] ?? '');
  });
  return whenReady(joinMarkup(parts), (markup) => new SafeHtml(markup)) as HtmlResult<Values>;
}

function partOf(value: unknown): string | Promise<string> {
  if (value === false) return '';
  return Array.isArray(value) ? joinMarkup(value.map(partOf)) : markupOf(value);
}
