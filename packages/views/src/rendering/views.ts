import { LOCALE, type Application, type MessageSource } from '@sangreal/core';
import { WebRequest } from '@sangreal/web';
import type { LinkGenerator, TagNamespaces, TemplateOptions, ViewOptions, ViewRenderer } from '@sangreal/web';
import type { Codecs } from '../codecs/codecs';
import { compileView, type CompiledView } from '../compiler/compile-view';
import { applyLayout, chooseLayout, isLayout } from '../layout/apply-layout';
import { PageParts } from '../layout/page-parts';
import { TagRegistry } from '../libraries/tag-registry';
import { ViewError } from '../parser/view-error';
import type { ViewSettings } from '../settings';
import { withHtmx } from '../tags/htmx';
import { Page } from './page';
import { Scope } from './scope';
import { folderOf, templateName, viewName } from './view-names';
import { ViewStore, type ViewFallback } from './view-store';

/** The bean `viewRenderer`. */
export class Views implements ViewRenderer {
  readonly registry: TagRegistry;
  readonly store: ViewStore;
  readonly settings: ViewSettings;
  private linkGenerator: LinkGenerator | undefined;

  constructor(
    readonly application: Application,
    readonly codecs: Codecs,
  ) {
    this.settings = application.config.views;
    this.registry = new TagRegistry(application);

    const compilation = { tags: this.registry, codecs, markupPrefixes: this.settings.markupPrefixes };
    this.store = new ViewStore(
      () => application.folders('app/views'),
      (source, file) => compileView(source, file, compilation),
    );
  }

  get links(): LinkGenerator {
    return (this.linkGenerator ??= this.application.beans.get<LinkGenerator>('linkGenerator'));
  }

  get messages(): MessageSource {
    return this.application.beans.get<MessageSource>('messageSource');
  }

  hasView(name: string): boolean {
    return this.store.has(viewName(name));
  }

  /** Whether a template such as `/album/row` exists. It reads nothing from disk. */
  hasTemplate(name: string): boolean {
    return this.store.has(templateName(name));
  }

  /** Supplies the views and templates that have no file. */
  addFallback(fallback: ViewFallback): void {
    this.store.addFallback(fallback);
  }

  /** Puts text in place of a view, or of a template such as `/album/_row`, as a test may want. */
  replaceView(name: string, source: string): void {
    this.store.replace(viewName(name), source);
  }

  /** Compiles every view that has a file, and gives the first mistake in each. */
  compileAll(): ViewError[] {
    return [...this.store.files.keys()].flatMap((name) => {
      try {
        this.store.get(name, 'view');
        return [];
      } catch (error) {
        if (error instanceof ViewError) return [error];
        throw error;
      }
    });
  }

  renderView(name: string, model: object, webRequest: WebRequest, options: ViewOptions = {}): Promise<string> {
    const full = viewName(name);
    const view = this.store.get(full, 'view');
    if (view.contentType) webRequest.response.contentType ??= view.contentType;

    const page = new Page(this, { webRequest, isResponse: true }, new Scope(model), folderOf(full));
    return this.renderPage(view, page, options.layout);
  }

  renderTemplate(name: string, options: TemplateOptions, webRequest: WebRequest): Promise<string> {
    const { contentType } = this.store.get(templateName(name), 'template');
    if (contentType) webRequest.response.contentType ??= contentType;

    return this.renderFragment(name, options, this.emptyPage(webRequest));
  }

  tags(webRequest: WebRequest | undefined): TagNamespaces {
    return this.emptyPage(webRequest).tags;
  }

  /** A page with no view, for tags that are called from code. */
  emptyPage(webRequest: WebRequest | undefined, model: object = {}, folder?: string): Page {
    const start = folder ?? `/${webRequest?.controllerName ?? ''}`;
    return new Page(this, { webRequest, isResponse: false }, new Scope(model), start);
  }

  /** Runs work in this application's context, with its request if there is one, and in a locale. */
  enter<T>(locale: string | undefined, work: (webRequest: WebRequest | undefined) => T): T {
    const context = this.emptyPage(undefined).context.child();
    if (locale !== undefined) context.set(LOCALE, () => locale);
    return context.run(() => work(WebRequest.find()));
  }

  async renderPage(view: CompiledView, page: Page, chosen: string | false | undefined): Promise<string> {
    let markup = await view.render(page);

    if (chosen !== false && (chosen !== undefined || isHtml(view))) {
      const parts = new PageParts(markup);
      const layout = chosen ?? chooseLayout(parts, page);
      if (isLayout(layout)) markup = await applyLayout(layout, parts, page);
    }
    return page.finish(withHtmx(markup, page));
  }

  async renderFragment(name: string, { layout, ...options }: TemplateOptions, page: Page): Promise<string> {
    // Here, unlike in `g:render`, a collection that is undefined was not given at all.
    const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
    const { markup } = await page.renderTemplate(name, given);
    if (!isLayout(layout)) return page.finish(markup);
    return page.finish(withHtmx(await applyLayout(layout, new PageParts(markup), page, options.model), page));
  }
}

function isHtml({ contentType }: CompiledView): boolean {
  return contentType === undefined || /html/i.test(contentType);
}
