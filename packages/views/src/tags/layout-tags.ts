import { applyLayout as decorate } from '../layout/apply-layout';
import { PageParts } from '../layout/page-parts';
import { NO_BODY, type Body } from '../libraries/tag-body';
import { attribute, isTrue, plainText } from '../output/attributes';
import { escapeText, markupOf, textOf } from '../output/escape';
import { NO_HTML, SafeHtml } from '../output/safe-html';
import type { Page } from '../rendering/page';
import type { Flag } from './html-attributes';

export interface RenderAttrs {
  /** `row` is `_row.ejs` beside this view; `/shared/row` starts at `app/views`. */
  template: string;
  model?: object | undefined;
  /** One value, which the template sees as `it`, or under the name in `var`. */
  bean?: unknown;
  /** Renders the template once for each element. */
  collection?: unknown;
  var?: string | undefined;
}

export interface ApplyLayoutAttrs {
  name: string;
  /** A template to lay out, in place of the body. */
  template?: string | undefined;
  model?: object | undefined;
  /** Values that the layout reads with `pageProperty`. */
  params?: object | undefined;
}

export interface PagePropertyAttrs {
  /** `title`, `meta.<name>`, `html.<attribute>`, `body.<attribute>`, or `page.<tag>` for a content block. */
  name: string;
  default?: unknown;
  /** Writes ` onload="…"` for `body.onload`, or nothing when the page has none. */
  writeEntireProperty?: Flag;
}

export interface IfPagePropertyAttrs {
  name: string;
  equals?: string | undefined;
}

/** A template shows the tag's body by calling `body()`. */
export function render(attrs: RenderAttrs, body: Body, page: Page): Promise<SafeHtml> {
  const { template, model } = attrs;
  if (body !== NO_BODY) return page.renderTemplate(template, { ...attrs, model: { body, ...model } });

  // The body of the template that is calling is not this one's.
  const inherits = typeof page.scope.get('body') === 'function';
  return page.renderTemplate(template, inherits ? { ...attrs, model: { body: undefined, ...model } } : attrs);
}

async function applyLayout(attrs: ApplyLayoutAttrs, body: Body, page: Page): Promise<SafeHtml> {
  const { name, template, model, params = {} } = attrs;
  const content = await (template === undefined ? body() : page.renderTemplate(template, { model }));

  const parts = new PageParts(content.markup).inheriting(page.parts);
  for (const [key, value] of Object.entries(params)) parts.properties.set(key, await markupOf(value));
  return new SafeHtml(await decorate(name, parts, page, model));
}

function pageProperty(attrs: PagePropertyAttrs, _: string, { parts }: Page): SafeHtml {
  const value = parts?.properties.get(attrs.name) || (markupOf(attrs.default) as string);
  if (!isTrue(attrs.writeEntireProperty)) return new SafeHtml(value);
  return value ? new SafeHtml(attribute(attrs.name.replace(/^.*\./, ''), new SafeHtml(value))) : NO_HTML;
}

function ifPageProperty({ name, equals }: IfPagePropertyAttrs, body: Body, { parts }: Page): unknown {
  const value = parts?.properties.get(name) ?? '';
  const holds = equals === undefined ? value.trim() !== '' : plainText(new SafeHtml(value)) === textOf(equals);
  return body === NO_BODY ? holds : holds ? body() : NO_HTML;
}

function layoutTitle(attrs: { default?: unknown }, _: string, { parts }: Page): SafeHtml {
  return new SafeHtml(parts?.properties.get('title') || escapeText(attrs.default));
}

const part =
  (name: 'head' | 'body') =>
  (_attrs: object, _content: string, { parts }: Page): SafeHtml =>
    new SafeHtml(parts?.[name] ?? '');

export const LAYOUT_TAGS = {
  render: { required: ['template'], attributes: ['template', 'model', 'bean', 'collection', 'var'], run: render },
  applyLayout: { required: ['name'], attributes: ['name', 'template', 'model', 'params'], run: applyLayout },
  layoutTitle: { attributes: ['default'], wrap: layoutTitle },
  layoutHead: { attributes: [], wrap: part('head') },
  layoutBody: { attributes: [], wrap: part('body') },
  pageProperty: { required: ['name'], attributes: ['name', 'default', 'writeEntireProperty'], wrap: pageProperty },
  ifPageProperty: { required: ['name'], attributes: ['name', 'equals'], run: ifPageProperty },
};
