import { didYouMean } from '@sangreal/core';
import type { TagCatalog, TagDescription } from '../libraries/tag-description';
import { ViewError } from './view-error';
import { attributeOf, isBlank, labelOf, literalOf, type TagNode, type ViewNode, type ViewTree } from './view-tree';

const VARIABLE_NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

type Problem = [code: `E_${string}`, problem: string, hint?: string | undefined];

/** Every tag that is unknown, misplaced, or lacks an attribute. */
export function checkTags(tree: ViewTree, catalog: TagCatalog): ViewError[] {
  const errors: ViewError[] = [];

  function visit(nodes: readonly ViewNode[]): void {
    let previous: ViewNode | undefined;
    for (const node of nodes) {
      if (node.kind === 'tag') {
        for (const [code, problem, hint] of problemsOf(node, previous, catalog)) {
          errors.push(new ViewError(code, problem, tree.file, node.line, { hint }));
        }
        visit(node.children);
      }
      if (!isBlank(node)) previous = node;
    }
  }

  visit(tree.nodes);
  return errors;
}

function* problemsOf(tag: TagNode, previous: ViewNode | undefined, catalog: TagCatalog): Iterable<Problem> {
  const label = labelOf(tag);
  const description = catalog.describe(tag.namespace, tag.name);
  if (!description) return yield ['E_UNKNOWN_TAG', `There is no tag ${label}.`, suggestTag(tag, catalog)];

  const before = previous?.kind === 'tag' ? labelOf(previous) : '';
  if (['<g:else>', '<g:elseif>'].includes(label) && !['<g:if>', '<g:elseif>', '<g:unless>'].includes(before)) {
    yield ['E_VIEW_SYNTAX', `${label} does not follow a <g:if>.`, 'Put it right after </g:if> or </g:elseif>.'];
  }
  yield* attributeProblems(tag, description);
}

function* attributeProblems(tag: TagNode, description: TagDescription): Iterable<Problem> {
  const label = labelOf(tag);
  const given = tag.attributes.map(({ name }) => name);
  const { required = [], variables = [], attributes: allowed } = description;

  for (const name of allowed ? given.filter((candidate) => !allowed.includes(candidate)) : []) {
    const hint = didYouMean(name, allowed ?? []) ?? `It takes: ${allowed?.join(', ') || 'none'}.`;
    yield ['E_INVALID_ATTRIBUTE', `${label} has no attribute "${name}".`, hint];
  }

  // What `attrs` spreads is not known until the view runs.
  for (const choices of given.includes('attrs') ? [] : required.map((names) => [names].flat())) {
    if (choices.some((name) => given.includes(name))) continue;
    yield ['E_MISSING_ATTRIBUTE', `${label} needs the attribute "${choices.join('" or "')}".`];
  }

  for (const { namedBy } of description.inline ? variables : []) {
    const attribute = attributeOf(tag, namedBy ?? '');
    if (!attribute || VARIABLE_NAME.test(literalOf(attribute) ?? '')) continue;
    yield ['E_INVALID_ATTRIBUTE', `"${namedBy}" of ${label} must be a plain name.`, `Write ${namedBy}="item".`];
  }
}

function suggestTag({ namespace, name }: TagNode, catalog: TagCatalog): string | undefined {
  const home = catalog.namespaces.find((other) => catalog.namesIn(other).includes(name));
  return home ? `Did you mean <${home}:${name}>?` : didYouMean(name, catalog.namesIn(namespace));
}
