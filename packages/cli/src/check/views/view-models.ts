import { controllersOf, entriesOf, importedType, isScaffolded, staticOf, stringOf } from '@sangreal/compiler';
import type { Lineage, ParsedSource, SourceClass, SourceIndex, swc } from '@sangreal/compiler';
import { modelNames } from '@sangreal/scaffolding';
import { templateName, viewName } from '@sangreal/views';
import { fullName, type Catalogue } from '../catalogue';
import type { Place, Problems } from '../problems';
import { additionsIn, type Additions } from '../sources/model-additions';
import { nodesIn, type Source } from '../sources/read-sources';
import { givesNoModel, methodsIn, renderSitesIn, returnedLiteral, spreadsObjects } from '../sources/render-sites';
import type { Method, RenderSite } from '../sources/render-sites';
import { SiteTypes } from '../sources/site-types';
import type { CheckProject } from '../typescript/check-project';

/** What each part of `check` works with. */
export interface Checking {
  readonly index: SourceIndex;
  readonly sources: readonly Source[];
  readonly catalogue: Catalogue;
  readonly project: CheckProject;
  readonly problems: Problems;
}

/** One way in which a view gets a model. */
export interface GivenModel {
  /** In terms of `templates/types/views.d.ts`, and of the view's own `$$Classes`. */
  readonly type: string;
  readonly place?: Place | undefined;
  readonly controller?: string | undefined;
}

/** A model that may have any name. */
export const OPEN = '$$Open';

interface FileFacts extends Source {
  readonly methods: readonly Method[];
  readonly sites: readonly RenderSite[];
  readonly additions: Additions;
  copy?: { readonly name: string; readonly captured: readonly RenderSite[] };
}

/** Works out which models each view may get, and reports the views that code asks for in vain. */
export class ViewModels {
  private readonly given = new Map<string, GivenModel[]>();
  /** Folders in which a computed name may choose any view. */
  private readonly openFolders = new Set<string>();
  private readonly everywhere: string[];
  private readonly byController = new Map<string, string[]>();
  private readonly files = new Map<string, FileFacts>();
  private copies = 0;

  constructor(private readonly checking: Checking) {
    for (const source of checking.sources) {
      const methods = methodsIn(source.parsed);
      const facts = { methods, sites: renderSitesIn(source.parsed, methods), additions: additionsIn(source.parsed) };
      this.files.set(source.parsed.file, { ...source, ...facts });
    }

    this.everywhere = [...this.files].flatMap(([file, { additions }]) => [
      ...additions.anywhere,
      ...(/Filters\.[jt]s$/.test(file) ? additions.afterwards : []),
    ]);

    const inControllers = new Set<RenderSite>();
    for (const { logicalName, lineage } of controllersOf(checking.index)) {
      if (lineage) this.addController(logicalName, lineage, inControllers);
    }

    for (const facts of this.files.values()) {
      for (const site of facts.sites) if (!inControllers.has(site)) this.addSite(site, facts);
      if (/UrlMappings\.[jt]s$/.test(facts.parsed.file)) this.addMappings(facts.parsed);
    }
  }

  of(view: string): GivenModel[] {
    const isOpen = [...this.openFolders].some((folder) => view.startsWith(folder));
    return [...(this.given.get(view) ?? []), ...(isOpen ? [{ type: OPEN }] : [])];
  }

  /** The names that filters, interceptors and tags may add to a view's model; `*` if they cannot be known. */
  additionsTo(view: string): Set<string> {
    const ofControllers = this.of(view).flatMap(({ controller = '' }) => this.byController.get(controller) ?? []);
    return new Set([...this.everywhere, ...ofControllers]);
  }

  add(view: string, model: GivenModel): void {
    this.given.set(view, [...(this.given.get(view) ?? []), model]);
  }

  private addController(controller: string, lineage: Lineage, seen: Set<RenderSite>): void {
    const own = lineage.classes[0]!;
    const overridden = new Set<string>();

    const additions = lineage.classes.flatMap(({ file }) => [...(this.files.get(file)?.additions.afterwards ?? [])]);
    this.byController.set(controller, lineage.base === '?' ? ['*'] : additions);

    for (const owner of lineage.classes) {
      // A packaged plugin's actions are known only by their declarations.
      const facts = this.files.get(owner.file);
      if (!facts) this.openFolders.add(`/${controller}/`);

      for (const method of facts?.methods.filter(({ className }) => className === owner.name) ?? []) {
        const isAction = owner.members.some(({ name, isPublicMethod }) => name === method.name && isPublicMethod);
        if (isAction && !overridden.has(method.name)) this.addAction(controller, own, method, facts!, owner === own);

        for (const site of facts!.sites.filter((each) => each.method === method)) {
          seen.add(site);
          const action = isAction ? method.name : undefined;
          if (overridden.has(method.name)) continue;
          this.addSite(site, facts!, { controller, action, isInherited: owner !== own });
        }
      }
      for (const { name } of owner.members) overridden.add(name);
    }

    if (isScaffolded(lineage)) this.addScaffold(controller, lineage, overridden);
  }

  private addAction(controller: string, own: SourceClass, method: Method, facts: FileFacts, isOwn: boolean): void {
    const { catalogue, problems } = this.checking;
    const view = `/${controller}/${method.name}`;
    const placeOf = (node: object): Place => ({ file: facts.parsed.file, line: facts.parsed.lineOf(node) });

    const literal = returnedLiteral(method);
    const returned = `$$Returned<${this.typeOf(own)}[${JSON.stringify(method.name)}], $$Classes>`;
    const place = placeOf(literal ?? method.node.key);
    this.add(view, { type: givesNoModel(method) ? '{}' : returned, place, controller });
    if (spreadsObjects(method)) this.add(view, { type: OPEN, controller });

    // An after filter that takes the whole model may well answer with it in another way.
    const isHook = /^(before|after)Interceptor$/.test(method.name);
    if (literal && isOwn && facts.isOwn && !isHook && !this.additionsTo(view).has('*')) {
      problems.error(place, catalogue.missingView(view, 'view'));
    }
  }

  private addSite(
    site: RenderSite,
    facts: FileFacts,
    {
      controller,
      action,
      isInherited,
    }: { controller?: string; action?: string | undefined; isInherited?: boolean } = {},
  ): void {
    const { catalogue, problems } = this.checking;
    const { parsed } = facts;
    const placeOf = (node: object): Place => ({ file: parsed.file, line: parsed.lineOf(node) });

    const layout = site.needsView && facts.isOwn ? site.options.get('layout') : undefined;
    if (layout) problems.error(placeOf(layout), catalogue.missingLayout(stringOf(layout) ?? ''));

    const names = site.names?.length === 0 ? action && [action] : site.names;
    if (!names) return void (controller && this.openFolders.add(`/${controller}/`));

    for (const name of names) {
      const isPlaced = name.startsWith('/') || site.start === 'top' || controller !== undefined;
      const resolve = site.kind === 'template' ? templateName : viewName;
      const folders = site.start === 'top' ? ['/'] : controller ? [controller] : catalogue.controllers;
      const candidates = [...folders, ...(site.start === 'unknown' || !controller ? ['/'] : [])];
      const views = [...new Set(candidates.map((folder) => fullName(resolve, name, folder)))];
      const existing = views.filter((view) => catalogue.views.store.has(view));

      // A subclass need not have a view for each action that it inherits.
      if (
        existing.length === 0 &&
        site.needsView &&
        facts.isOwn &&
        isPlaced &&
        (!isInherited || name.startsWith('/'))
      ) {
        problems.error(placeOf(site.options.get(site.kind) ?? site.call), catalogue.missingView(views[0]!, site.kind));
      }

      for (const view of existing) {
        const type = site.start === 'unknown' && !site.needsView ? OPEN : this.typeOfSite(site, facts);
        this.add(view, { type: isPlaced ? type : OPEN, place: placeOf(site.call), controller });
        if (site.method && spreadsObjects(site.method)) this.add(view, { type: OPEN, controller });
      }
    }
  }

  private typeOfSite(site: RenderSite, facts: FileFacts): string {
    const { project } = this.checking;
    if (!facts.parsed.file.endsWith('.ts')) return OPEN;

    if (!facts.copy) {
      const types = new SiteTypes(facts.parsed, facts.sites);
      facts.copy = { name: `sites-${this.copies++}`, captured: types.captured };
      project.add(`${facts.copy.name}.ts`, types.copyFor(project.folder));
    }

    const number = facts.copy.captured.indexOf(site);
    const sites = `import('./${facts.copy.name}.js').$$Sites`;
    if (number < 0) return OPEN;
    return site.value ? `$$Responded<${sites}, ${number}, $$Classes>` : `$$Rendered<${sites}, ${number}>`;
  }

  private addScaffold(controller: string, lineage: Lineage, overridden: ReadonlySet<string>): void {
    const { index } = this.checking;
    const { value } = staticOf(lineage, 'scaffold')!;
    const owner = lineage.classes.find(({ statics }) => statics.some(({ name }) => name === 'scaffold'))!;
    const domain =
      typeof value === 'string'
        ? index.resolve(owner.file, value)
        : index.artefacts('domain', '').find(({ logicalName }) => logicalName === controller)?.lineage?.classes[0];
    if (typeof domain !== 'object') return void this.openFolders.add(`/${controller}/`);

    const { beanName, listName, countName } = modelNames(domain);
    const one = `{ ${beanName}: ${this.typeOf(domain)} }`;
    const list = `{ ${listName}: ${this.typeOf(domain)}[]; ${countName}: number }`;

    const shown = { index: 'index', show: 'show', create: 'create', save: 'create', edit: 'edit', update: 'edit' };
    for (const [action, view] of Object.entries(shown)) {
      if (!overridden.has(action))
        this.add(`/${controller}/${view}`, { type: view === 'index' ? list : one, controller });
    }
    this.add(`/${controller}/_form`, { type: OPEN, controller });
  }

  private addMappings({ module }: ParsedSource): void {
    for (const { arguments: given } of nodesIn<swc.CallExpression>(module, 'CallExpression')) {
      const options = entriesOf(given[1]?.expression);
      const [view, controller] = [stringOf(options.get('view')), stringOf(options.get('controller'))];
      if (view === undefined) continue;

      const isPath = stringOf(given[0]?.expression)?.startsWith('/');
      this.add(fullName(viewName, view, controller), { type: isPath ? '{}' : '$$Failure' });
    }
  }

  typeOf(owner: SourceClass): string {
    return importedType(owner, this.checking.project.folder);
  }
}
