import type { Identifier } from '@swc/core';

/** Any node of swc's tree. swc's own types have no union of them all. */
export interface SyntaxNode {
  readonly type: string;
}

/** Visits every node below this one, parents first. */
export function walk(node: unknown, visit: (node: SyntaxNode) => void): void {
  if (typeof node !== 'object' || node === null) return;
  if ('type' in node) visit(node as SyntaxNode);

  for (const key in node) {
    const child = (node as Record<string, unknown>)[key];
    if (typeof child === 'object' && key !== 'span') walk(child, visit);
  }
}

/** Tells apart two declarations of one name: swc numbers each scope. */
export function bindingOf(identifier: Identifier): string {
  return `${identifier.value}#${(identifier as { ctxt?: number }).ctxt ?? 0}`;
}
