import { types } from 'node:util';
import { NO_BODY } from '../libraries/tag-body';
import { isTrue, plainText, safeUrl } from '../output/attributes';
import { escapeHtml, markupOf, promiseError, scriptMarkupOf, textOf } from '../output/escape';
import { isPending, itemsOf, peek, whenReady } from '../output/pending';
import { SafeHtml } from '../output/safe-html';
import { hasVariable } from '../rendering/scope';

/** What `test` means: JavaScript's truth, except that an empty collection and the text "false" are false. */
export function isTruthy(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return isTrue(value);
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof SafeHtml) return value.markup !== '';
  return types.isMap(value) || types.isSet(value) ? value.size > 0 : true;
}

/** Stands for `await` inside a function that is not async. */
function now(value: unknown): unknown {
  const ready = peek(value);
  if (!isPending(ready)) return ready;

  // Nobody will wait for it, and its failure must not end the process.
  if (types.isPromise(ready)) ready.catch(() => undefined);
  throw promiseError();
}

function urlMarkupOf(value: unknown): string {
  return value instanceof SafeHtml ? value.markup : escapeHtml(safeUrl(textOf(value)));
}

/** The functions that compiled views call. */
export const VIEW_RUNTIME = {
  $$print: markupOf,
  $$script: scriptMarkupOf,
  $$url: (value: unknown): string | Promise<string> => whenReady(value, urlMarkupOf),
  $$tagged: markupOf,
  $$raw: (value: unknown): string | Promise<string> => whenReady(value, textOf),
  $$text: plainText,
  $$items: itemsOf,
  $$truthy: isTruthy,
  $$peek: peek,
  $$pending: isPending,
  $$now: now,
  $$same: (value: unknown): unknown => value,
  $$gives: (variables: object | undefined, name: string): boolean => Boolean(variables && hasVariable(variables, name)),
  $$noBody: NO_BODY,
  $$SafeHtml: SafeHtml,
};
