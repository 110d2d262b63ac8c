import fs from 'node:fs';
import path from 'node:path';
import { CompileError, ParsedSource, walk, type SourceIndex, type swc } from '@sangreal/compiler';
import { decodeText } from '@sangreal/core';

export interface Source {
  readonly parsed: ParsedSource;
  /** It is the application's, and not a plugin's. Only those are reported on. */
  readonly isOwn: boolean;
}

/** The code that may run in the application, without tests. The type checker reports a file that does not parse. */
export function readSources({ root, files, ownFiles }: SourceIndex): Source[] {
  const own = new Set(ownFiles);
  const tests = path.join(root, 'test', path.sep);

  return files
    .filter((file) => /\.[jt]s$/.test(file) && !/\.(d|test|spec)\.[jt]s$/.test(file) && !file.startsWith(tests))
    .filter((file) => fs.existsSync(file))
    .flatMap((file) => {
      try {
        return { parsed: new ParsedSource(decodeText(fs.readFileSync(file)), file), isOwn: own.has(file) };
      } catch (error) {
        if (error instanceof CompileError) return [];
        throw error;
      }
    });
}

/** Every node of one type at or below this one. */
export function nodesIn<Node extends swc.Node>(node: unknown, type: Node['type']): Node[] {
  const found: Node[] = [];
  walk(node, (each) => void (each.type === type && found.push(each as Node)));
  return found;
}

/** What a call calls, as in `this.g.message`. A part that is not a plain name is `?`. */
export function calleeOf({ callee }: swc.CallExpression): string {
  return pathOf(callee as swc.Expression);
}

export function pathOf(node: swc.Expression | swc.Pattern): string {
  if (node.type === 'ThisExpression') return 'this';
  if (node.type === 'Identifier') return node.value;
  if (node.type !== 'MemberExpression') return '?';
  return `${pathOf(node.object)}.${node.property.type === 'Identifier' ? node.property.value : '?'}`;
}
