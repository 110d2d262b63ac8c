import { Context, currentLocale, didYouMean, SangrealError, type Application } from '@sangreal/core';
import type { TagNamespaces, TemplateOptions, WebRequest } from '@sangreal/web';
import { preventCaching, Recording } from '../caching/recording';
import type { CompiledView } from '../compiler/compile-view';
import type { PageParts } from '../layout/page-parts';
import { renderEach } from '../libraries/tag-body';
import { itemsOf, whenReady } from '../output/pending';
import { SafeHtml } from '../output/safe-html';
import type { Implicit } from './implicit-variables';
import { movedTo } from './page-bound';
import { Scope } from './scope';
import { folderOf, templateName, viewName } from './view-names';
import type { Views } from './views';

/** Gathers what tags ask for while a page renders, and then changes the whole page. See `TagLib.finisher`. */
export interface PageFinisher {
  /** Gets the whole page, in its layout, and returns what is sent in its place. */
  finish(markup: string): string | Promise<string>;
}

/** What a view, its templates and its layouts share. */
export interface Rendering {
  readonly webRequest: WebRequest | undefined;
  /** It is the answer to the request, and not, say, a mail that the request sends. */
  readonly isResponse: boolean;
  /** Whether an Ajax tag needs the script, or the script has been written. */
  htmx?: 'needed' | 'written';
  finishers?: Map<new () => PageFinisher, PageFinisher>;
  /** A part of it has been rendered for a cache. Other pages need not look for a recording. */
  hasRecordings?: boolean;
}

// A template that always renders itself would otherwise use up all memory, since async calls fill no stack.
const DEEPEST = 200;

const SHARED_SCOPES = new Map<string, (webRequest: WebRequest) => object>([
  ['request', ({ request }) => request.attributes],
  ['flash', ({ flash }) => flash],
  ['session', ({ session }) => session],
  ['application', ({ applicationScope }) => applicationScope],
]);

/** One view, template or layout while it renders. Tags get it as their last argument. */
export class Page {
  private functions: TagNamespaces | undefined;

  constructor(
    readonly views: Views,
    readonly rendering: Rendering,
    readonly scope: Scope,
    /** Where relative names start. */
    readonly folder: string,
    /** The page that is being laid out, inside a layout and its templates. */
    readonly parts: PageParts | undefined = undefined,
    private readonly depth = 0,
  ) {}

  get application(): Application {
    return this.views.application;
  }

  get webRequest(): WebRequest | undefined {
    return Recording.of(this)?.webRequest ?? this.rendering.webRequest;
  }

  /** The current context, unless that is another application's. */
  get context(): Context {
    const context = Context.find();
    return context?.application === this.application ? context : this.application.ambient;
  }

  get locale(): string {
    return currentLocale();
  }

  get tags(): TagNamespaces {
    return (this.functions ??= this.views.registry.functions(this));
  }

  get variables(): Record<string, unknown> {
    return this.scope.asObject();
  }

  lookUp(name: string, implicit?: Implicit): unknown {
    const value = this.scope.get(name);
    return value === undefined && implicit && !this.scope.has(name) ? implicit(this) : value;
  }

  set(name: string, value: unknown, scope = 'page'): void {
    this.scope.set(name, value);
    if (scope === 'page') return;

    preventCaching(`sets "${name}" in the scope "${scope}"`);
    const shared = SHARED_SCOPES.get(scope);
    if (shared) return void Reflect.set(shared(this.requireRequest(`The scope "${scope}"`)), name, value);

    const scopes = ['page', ...SHARED_SCOPES.keys()];
    throw new SangrealError('E_INVALID_ATTRIBUTE', `There is no scope "${scope}".`, {
      hint: didYouMean(scope, scopes) ?? `Use one of: ${scopes.join(', ')}.`,
    });
  }

  /** A tag's body or a function has a name such as `session` from its view, which may have read it before a recording began. */
  handOver(name: string, value: unknown): unknown {
    const { webRequest } = this.rendering;
    if (webRequest && Recording.of(this) && value === Reflect.get(webRequest, name)) preventCaching(`uses "${name}"`);
    return value;
  }

  /** This page, and these values of its view, for the body of a tag with `ownScope`. */
  withOwnScope(...values: unknown[]): [Page, ...unknown[]] {
    const page = new Page(this.views, this.rendering, new Scope({}, this.scope), this.folder, this.parts, this.depth);
    return [page, ...values.map((value) => movedTo(page, value))];
  }

  /** Lets each finisher change the markup of the whole page. */
  finish(markup: string): string | Promise<string> {
    let result: string | Promise<string> = markup;
    for (const finisher of this.rendering.finishers?.values() ?? []) {
      result = Promise.resolve(result).then((text) => finisher.finish(text));
    }
    return result;
  }

  runsIn(environment: unknown): boolean {
    return this.application.environment === environment;
  }

  requireRequest(wantedBy: string): WebRequest {
    if (this.webRequest) return this.webRequest;
    throw new SangrealError('E_NO_REQUEST', `${wantedBy} needs a request, and this view is rendered outside one.`);
  }

  /** Renders another view, which sees this one's variables under its own model. */
  render(view: CompiledView, name: string, model: object, parts = this.parts): Promise<string> {
    if (this.depth >= DEEPEST) {
      throw new SangrealError('E_VIEW_TOO_DEEP', `Views are nested more than ${DEEPEST} deep, at ${name}.`, {
        hint: 'Check for a template or layout that always renders itself.',
      });
    }

    const { views, rendering, scope, depth } = this;
    return view.render(new Page(views, rendering, new Scope(model, scope), folderOf(name), parts, depth + 1));
  }

  /** EJS's own `include`. */
  async include(relative: string, model: object = {}): Promise<SafeHtml> {
    const name = viewName(relative, this.folder);
    return new SafeHtml(await this.render(this.views.store.get(name, 'view'), name, model));
  }

  /** A template beside this view, else in the current controller's folder. */
  findTemplate(relative: string): string {
    const name = templateName(relative, this.folder);
    const controller = this.webRequest?.controllerName;
    if (!controller || relative.startsWith('/') || this.views.store.has(name)) return name;

    const other = templateName(relative, `/${controller}`);
    return this.views.store.has(other) ? other : name;
  }

  async renderTemplate(relative: string, options: TemplateOptions): Promise<SafeHtml> {
    const name = this.findTemplate(relative);
    const view = this.views.store.get(name, 'template');
    const { model = {}, var: variable = 'it' } = options;
    const renderOne = async (variables: object): Promise<SafeHtml> =>
      new SafeHtml(await this.render(view, name, variables));

    if ('collection' in options) {
      const renderItem = (item: unknown): Promise<SafeHtml> => renderOne({ ...model, [variable]: item });
      return whenReady(itemsOf(options.collection), (items) => renderEach(items, renderItem));
    }
    return renderOne('bean' in options ? { ...model, [variable]: await options.bean } : model);
  }
}
