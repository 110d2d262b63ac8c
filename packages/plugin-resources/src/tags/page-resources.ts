import { htmlAttributes, Inject, WebRequest, type LinkGenerator, type PageFinisher } from '@sangreal/runtime';
import { SERVED_AT, type Bundles, type Element } from '../bundles/bundles';
import { isExternal, type Disposition } from '../modules/definition';
import type { ModuleTable } from '../modules/module-table';

const PLACEHOLDER = /<!--r:layoutResources (head|defer|next)-->/g;
const END = { head: /<\/head\s*>/i, defer: /<\/body\s*>(?![^]*<\/body\s*>)/i };

/** Keeps a place until the page is whole, because the layout's footer may still ask for a stylesheet. */
export function placeholder(disposition: Disposition | undefined): string {
  return `<!--r:layoutResources ${disposition ?? 'next'}-->`;
}

/** What one page has asked for. */
export class PageResources implements PageFinisher {
  readonly scripts = { head: new Set<string>(), defer: new Set<string>() };
  private readonly required = new Set<string>();

  @Inject() private resourceModules!: ModuleTable;
  @Inject() private resourceBundles!: Bundles;
  @Inject() private linkGenerator!: LinkGenerator;

  require(name: string): void {
    this.required.add(this.resourceModules.get(name).name);
  }

  async finish(markup: string): Promise<string> {
    // A fragment joins a page that has its modules already, and they must not run again.
    const isWhole = markup.search(PLACEHOLDER) >= 0 || END.head.test(markup) || END.defer.test(markup);
    const elements = isWhole || !WebRequest.find()?.request.xhr ? await this.elements() : [];
    const left = new Map((['head', 'defer'] as const).map((where) => [where, this.markupFor(where, elements)]));

    let page = markup.replace(PLACEHOLDER, (_, asked: Disposition | 'next') => {
      const where = asked !== 'next' ? asked : left.has('head') ? 'head' : 'defer';
      const content = left.get(where) ?? '';
      left.delete(where);
      return content;
    });

    for (const [where, content] of left) {
      const end = page.search(END[where]);
      const place = end >= 0 ? end : where === 'head' ? startOf(page) : page.length;
      page = page.slice(0, place) + content + page.slice(place);
    }
    return page;
  }

  private async elements(): Promise<Element[]> {
    const modules = this.resourceModules.inOrder(this.required);
    const lists = await Promise.all(modules.map(async (module) => this.resourceBundles.elementsOf(module)));

    // A script in the head needs what its module depends on there too.
    const hasHeadScript = (index: number): boolean =>
      lists[index]!.some(({ type, disposition }) => type === 'js' && disposition === 'head');
    const early = this.resourceModules.inOrder(
      modules.flatMap(({ dependsOn }, index) => (hasHeadScript(index) ? dependsOn : [])),
    );

    return modules.flatMap((module, index) =>
      lists[index]!.map((each) =>
        each.type === 'js' && early.includes(module) ? { ...each, disposition: 'head' } : each,
      ),
    );
  }

  private markupFor(where: Disposition, elements: readonly Element[]): string {
    const own = elements.filter(({ disposition }) => disposition === where).map((element) => this.tagFor(element));
    const inline = [...this.scripts[where]].map((code) => `<script>${code}</script>`);
    return [...own, ...inline].join('\n');
  }

  private tagFor({ url, type, attrs }: Element): string {
    const address = isExternal(url) ? url : this.linkGenerator.resource({ dir: SERVED_AT, file: url });
    if (type === 'css') return `<link${String(htmlAttributes({ rel: 'stylesheet', href: address, ...attrs }))}>`;
    return `<script${String(htmlAttributes({ src: address, ...attrs }))}></script>`;
  }
}

// Anything before the doctype would put the browser in quirks mode.
function startOf(page: string): number {
  return /^\s*<!doctype[^>]*>/i.exec(page)?.[0].length ?? 0;
}
