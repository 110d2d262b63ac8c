import path from 'node:path';
import { spanOf, specifierOf, stringOf, type ParsedSource, type swc } from '@sangreal/compiler';
import { nodesIn } from './read-sources';
import { isFunction, type Method, type RenderSite } from './render-sites';

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/**
 * Lets the type checker name the type of each model that a file renders. A type can only be taken from a function's
 * result, so in a copy of the file each method gets a twin: a generator that yields wherever the method renders.
 * The copy exports the union of all that is yielded as `$$Sites`, and its own errors are never reported.
 */
export class SiteTypes {
  /** The sites that the copy yields, by their numbers there. A call in a field's initialiser, say, is not one. */
  readonly captured: RenderSite[] = [];
  private readonly twins: { method: Method; body: string }[];

  constructor(
    private readonly parsed: ParsedSource,
    private readonly sites: readonly RenderSite[],
  ) {
    this.twins = [...new Set(sites.flatMap(({ method }) => method ?? []))]
      .filter(({ node }) => node.kind === 'method' && !node.function.generator)
      .map((method) => ({ method, body: this.yielding(method.node.function.body!) }));
  }

  /** The text of the copy, for a file in this folder. */
  copyFor(folder: string): string {
    const { parsed, twins } = this;

    const methods = twins.map(({ method: { node }, body }, number) => {
      const head = parsed.between(node.key.span.end, spanOf(node.function.returnType ?? node.function.body!).start);
      return insertion(node.span.end, `\nasync *$$sites${number}${head}${body}\n`);
    });
    const yielded = twins.map(({ method: { className, owner } }, number) => {
      const anything = owner.typeParams?.parameters.map(() => 'any').join(', ');
      return `$$Yielded<${className}${anything ? `<${anything}>` : ''}['$$sites${number}']>`;
    });

    const text = this.edited(1, parsed.end, [...methods, ...this.moved(folder)]).replace(/^#!/, '//');

    // The original is checked too, so each mistake in the copy would be reported twice.
    return `// @ts-nocheck\n${text}\nexport type $$Sites = ${yielded.join(' | ') || 'never'};\n`;
  }

  /** Points the imports back at the original's folder, and drops what must not be declared twice. */
  private moved(folder: string): Edit[] {
    const { module, file } = this.parsed;
    const isAugmentation = (item: swc.ModuleItem): boolean => item.type === 'TsModuleDeclaration' && item.declare;
    const kept = module.body.filter((item) => !isAugmentation(item));

    const specifiers = [
      ...kept.map((item) => (item as Partial<swc.ImportDeclaration>).source),
      ...nodesIn<swc.TsImportType>(kept, 'TsImportType').map(({ argument }) => argument),
    ].filter((specifier) => specifier?.value.startsWith('.')) as swc.StringLiteral[];

    return [
      ...module.body.filter(isAugmentation).map((item) => ({ ...spanOf(item), text: '' })),
      ...specifiers.map(({ span, value }) => ({
        ...span,
        text: JSON.stringify(specifierOf(path.resolve(path.dirname(file), value), folder)),
      })),
    ];
  }

  /** The text of a function's body, with a `yield` beside each of its sites. */
  private yielding(body: object): string {
    const edits: Edit[] = [];
    const around = (node: object, before: string): void => {
      edits.push(insertion(spanOf(node).start, before), insertion(spanOf(node).end, ')'));
    };

    const visit = (node: unknown): void => {
      if (typeof node !== 'object' || node === null) return;
      if (isFunction(node)) {
        const twin = this.twinOfCallback(node as swc.Expression);
        if (twin) around(node, `(yield* $$inner(this, ${twin}), `);
        return;
      }

      const site = this.sites.find(({ call }) => call === node);
      if (site) around(node, `$$then(yield $$site(${this.captured.push(site) - 1}, ${this.modelOf(site)}), `);
      Object.values(node).forEach(visit);
    };

    visit(body);
    return this.edited(spanOf(body).start, spanOf(body).end, edits);
  }

  private twinOfCallback(node: swc.Expression): string | undefined {
    if (node.type !== 'ArrowFunctionExpression') return undefined;

    const { start, end } = node.span;
    if (!this.sites.some(({ call }) => call.span.start >= start && call.span.end <= end)) return undefined;

    const parameters = node.params.map((parameter) => this.parsed.textOf(parameter)).join(', ');
    const body = this.yielding(node.body);
    return `async function* (${parameters}) ${body.startsWith('{') ? body : `{ (${body}); }`}`;
  }

  /** The arguments of `$$site` that follow its number. */
  private modelOf({ options, value }: RenderSite): string {
    const textOf = (key: string): string | undefined => options.get(key) && this.parsed.textOf(options.get(key)!);
    const model = textOf('model') ?? '{}';
    if (value) return `${model}, ${this.parsed.textOf(value)}`;

    const [bean, collection] = [textOf('bean'), textOf('collection')];
    if (!bean && !collection) return model;

    const variable = options.has('var') ? stringOf(options.get('var')) : 'it';
    const each = collection ? `$$item(${collection})` : `$$ready(${bean})`;
    return variable === undefined ? '$$any' : `{ ...${model}, ${JSON.stringify(variable)}: ${each} }`;
  }

  private edited(start: number, end: number, edits: Edit[]): string {
    let text = '';
    let position = start;

    for (const edit of edits.sort((a, b) => a.start - b.start)) {
      text += this.parsed.between(position, edit.start) + edit.text;
      position = edit.end;
    }
    return text + this.parsed.between(position, end);
  }
}

function insertion(position: number, text: string): Edit {
  return { start: position, end: position, text };
}
