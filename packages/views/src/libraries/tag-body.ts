import { markupOf } from '../output/escape';
import { whenReady } from '../output/pending';
import { NO_HTML, SafeHtml } from '../output/safe-html';

/** Renders what stands between a tag's start and its end, with these variables in scope. */
export interface TagBody {
  (variables?: object): Promise<SafeHtml>;
  /** The tag was written with no body. */
  readonly empty: boolean;
}

/** A body as built-in tags get it: it gives a promise only when it must. */
export type Body = (variables?: object) => SafeHtml | Promise<SafeHtml>;

export const NO_BODY: Body = () => NO_HTML;

/** The body of a tag that is called as a function: a value, or a function that gives one. */
export function bodyFrom(content: unknown): Body {
  if (content === undefined || content === null || (content as Partial<TagBody>).empty === true) return NO_BODY;

  return (variables = {}) => {
    const value: unknown = typeof content === 'function' ? content(variables) : content;
    return whenReady(markupOf(value), (markup) => new SafeHtml(markup));
  };
}

export function publicBody(body: Body): TagBody {
  const render = (variables?: object): Promise<SafeHtml> => Promise.resolve(body(variables));
  render.empty = body === NO_BODY;
  return render;
}

/** Renders something for each item, one after the other, and waits only where it has to. */
export function renderEach<T>(
  items: readonly T[],
  render: (item: T, index: number) => unknown,
): SafeHtml | Promise<SafeHtml> {
  let markup = '';

  async function finish(pending: Promise<string>, from: number): Promise<SafeHtml> {
    markup += await pending;
    for (let index = from; index < items.length; index++) markup += await markupOf(render(items[index] as T, index));
    return new SafeHtml(markup);
  }

  for (const [index, item] of items.entries()) {
    const part = markupOf(render(item, index));
    if (typeof part !== 'string') return finish(part, index + 1);
    markup += part;
  }
  return new SafeHtml(markup);
}
