import vm from 'node:vm';
import type { Codecs } from '../codecs/codecs';
import type { TagRegistry } from '../libraries/tag-registry';
import { textOf } from '../output/escape';
import { whenReady } from '../output/pending';
import { SafeHtml } from '../output/safe-html';
import { checkTags } from '../parser/check-tags';
import { parseView } from '../parser/parse-view';
import { lineBreaksIn } from '../parser/scanner';
import { ViewError } from '../parser/view-error';
import type { ViewTree } from '../parser/view-tree';
import { implicitVariable, isPageBound } from '../rendering/implicit-variables';
import type { Page } from '../rendering/page';
import { movable } from '../rendering/page-bound';
import { CLOSE_OUTPUT, Generator, openOutput } from './generate-code';
import { linkCode } from './link-code';
import { locateError } from './locate-error';
import { VIEW_RUNTIME } from './view-runtime';

export interface CompiledView {
  readonly contentType: string | undefined;
  /** Its source has a `<meta name="layout">`. Only then is the output of a layout searched for another. */
  readonly namesLayout: boolean;
  render(page: Page): Promise<string>;
}

export interface Compilation {
  readonly tags: TagRegistry;
  readonly codecs: Codecs;
  readonly markupPrefixes: readonly string[];
}

export function compileView(source: string, file: string, compilation: Compilation): CompiledView {
  const { tags, codecs, markupPrefixes } = compilation;
  const tree = parseView(source, {
    file,
    namespaces: tags.namespaces,
    markupPrefixes,
    holdsScript: ({ namespace, name }) => tags.describe(namespace, name)?.holdsScript === true,
  });
  const [mistake] = checkTags(tree, tags);
  if (mistake) throw mistake;

  const generator = new Generator(({ namespace, name }) => tags.get(namespace, name));
  generator.out.write(`async () => { ${openOutput(1)}`);
  generator.nodes(tree.nodes);
  generator.out.write(`${CLOSE_OUTPUT} return $$out; }`);
  const { code, names } = linkCode(generator.out.code, file, 1 + lineBreaksIn(source.trimEnd()));

  const constants: Record<string, unknown> = {
    ...VIEW_RUNTIME,
    ...writersFor(tree, codecs),
    ...Object.fromEntries(generator.tags.map((tag, index) => [`$$tag${index}`, tag])),
    $$locate: (error: unknown, line: number) => locateError(error, file, line),
  };

  const hasOwnScopes = generator.tags.some(({ ownScope }) => ownScope);

  // Each name is looked up once a render, and is a plain variable from then on.
  const variables = names.map((name, index) => {
    const fallback = implicitVariable(name, source, compilation);
    const mayMove = hasOwnScopes && isPageBound(name, compilation);
    if (fallback) constants[`$$implicit${index}`] = mayMove ? movable(fallback) : fallback;
    return `, ${name} = $$page.lookUp("${name}"${fallback ? `, $$implicit${index}` : ''})`;
  });

  // All on the first line, which keeps the view's lines in stack traces.
  const body = `"use strict"; return ($$page) => { let $$ready${variables.join('')}; return (${code})(); };`;
  const create = vm.compileFunction(body, Object.keys(constants), { filename: file });

  return {
    contentType: tree.directive.contentType,
    namesLayout: /name\s*=\s*["']?layout\b/i.test(source),
    render: create(...Object.values(constants)) as CompiledView['render'],
  };
}

/** With `defaultCodec`, a view that is not HTML encodes its values in another way, or not at all. */
function writersFor({ directive, file }: ViewTree, codecs: Codecs): object {
  const { defaultCodec: name = 'HTML', line = 1 } = directive;
  if (name.toLowerCase() === 'html') return {};
  if (!codecs.has(name)) {
    throw new ViewError('E_UNKNOWN_CODEC', `There is no codec "${name}".`, file, line, { hint: codecs.suggest(name) });
  }

  const write = (value: unknown): unknown =>
    whenReady(value, (ready) => (ready instanceof SafeHtml ? ready.markup : textOf(codecs.encode(name, ready ?? ''))));
  return { $$print: write, $$script: write, $$url: write, $$tagged: write };
}
