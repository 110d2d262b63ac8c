import { SangrealError } from '@sangreal/core';
import type { Page } from '../rendering/page';
import { layoutName } from '../rendering/view-names';
import { PageParts } from './page-parts';

/** The page's own choice, else the controller's, else the first of the conventional layouts that exists. */
export function chooseLayout(parts: PageParts, page: Page): string | false | undefined {
  const own = parts.properties.get('meta.layout');
  if (own !== undefined) return own;

  // A mail that is rendered during a request does not belong to that request's controller.
  const { webRequest, views } = page;
  if (!webRequest || !page.rendering.isResponse) return undefined;

  const { controller, controllerName, actionName } = webRequest;
  const declared = (controller?.constructor as { layout?: string | false } | undefined)?.layout;
  if (declared !== undefined) return declared;

  const conventional = controllerName ? [`${controllerName}/${actionName}`, controllerName] : [];
  const found = conventional.find((name) => views.store.has(`/layouts/${name}`)) ?? views.settings.defaultLayout;
  return found ?? (views.store.has('/layouts/application') ? 'application' : undefined);
}

export function isLayout(name: string | false | undefined): name is string {
  return Boolean(name) && name !== 'none';
}

/** Renders a layout around a page, and then any layout that this one names for itself. */
export function applyLayout(
  layout: string,
  parts: PageParts,
  page: Page,
  model = {},
  applied: string[] = [],
): Promise<string> {
  const name = layoutName(layout);
  if (applied.includes(name)) {
    throw new SangrealError('E_CIRCULAR_LAYOUT', `These layouts name each other: ${[...applied, name].join(' -> ')}.`);
  }

  const view = page.views.store.get(name, 'layout');
  const rendered = page.render(view, name, model, parts);
  if (!view.namesLayout) return rendered;

  return rendered.then((markup) => {
    const own = new PageParts(markup).inheriting(parts);
    const outer = own.properties.get('meta.layout');
    return isLayout(outer) ? applyLayout(outer, own, page, model, [...applied, name]) : markup;
  });
}
