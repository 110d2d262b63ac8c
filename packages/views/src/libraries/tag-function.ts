import { SangrealError } from '@sangreal/core';
import { whenReady } from '../output/pending';
import type { SafeHtml } from '../output/safe-html';
import type { Page } from '../rendering/page';
import { bodyFrom } from './tag-body';
import type { Tag } from './tag-description';
import type { TagLib } from './tag-lib';

/** Text, which is escaped, or markup. */
export type TagContent = string | number | SafeHtml | null | undefined;

/** A tag, called as a function. With a body that is a function, it may have to be awaited. */
export interface TagFunction<Attrs, Result = SafeHtml, Variables = Record<string, unknown>> {
  (...call: object extends Attrs ? [attrs?: Attrs, body?: TagContent] : [attrs: Attrs, body?: TagContent]): Result;
  (attrs: Attrs, body: ((variables: Variables) => unknown) | PromiseLike<unknown>): Result | Promise<Awaited<Result>>;
}

/** The tags of a tag library as functions, for `interface TagLibs { store: TagsOf<StoreTagLib> }`. */
export type TagsOf<Library> = {
  readonly [
    Name in Exclude<keyof Library, keyof TagLib> as Library[Name] extends (...args: never[]) => unknown ? Name : never
  ]: Library[Name] extends (attrs: infer Attrs, body: never) => infer Result
    ? TagFunction<unknown extends Attrs ? object : Attrs, Result>
    : never;
};

export function callTag(tag: Tag, label: string, page: Page, attrs: object = {}, content?: unknown): unknown {
  for (const required of tag.required ?? []) {
    const choices = typeof required === 'string' ? [required] : required;
    if (choices.some((name) => name in attrs)) continue;
    throw new SangrealError('E_MISSING_ATTRIBUTE', `${label} needs the attribute "${choices.join('" or "')}".`);
  }

  const body = bodyFrom(content);
  if ('run' in tag) return tag.run(attrs as never, body, page);
  return whenReady(body(), ({ markup }) => tag.wrap(attrs as never, markup, page));
}
