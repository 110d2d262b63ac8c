import type * as swc from '@swc/core';
import { CompileError } from '../compile-error';

/** A file's syntax tree, with the text that its spans point into. */
export class ParsedSource {
  readonly module: swc.Module;
  private readonly bytes: Buffer;

  /** It throws a `CompileError` for a file that does not parse. */
  constructor(
    text: string,
    readonly file: string,
  ) {
    const { parseSync } = require('@swc/core') as typeof import('@swc/core');

    // swc's spans count bytes from 1, without a byte-order mark.
    const source = text.replace(/^\uFEFF/, '');
    this.bytes = Buffer.from(source);
    try {
      this.module = parseSync(source, { syntax: 'typescript', decorators: true });
    } catch (error) {
      throw new CompileError(file, error);
    }
  }

  get end(): number {
    return this.bytes.length + 1;
  }

  between(start: number, end: number): string {
    return this.bytes.toString('utf8', start - 1, end - 1);
  }

  textOf(node: object): string {
    const { start, end } = spanOf(node);
    return this.between(start, end);
  }

  lineOf(node: object): number {
    return this.between(1, spanOf(node).start).split(/\r\n?|\n/).length;
  }
}

export function spanOf(node: object): swc.Span {
  return (node as swc.HasSpan).span;
}

/** An expression without the brackets and type assertions around it. */
export function unwrap(node: swc.Expression): swc.Expression {
  const isWrapper = /^(ParenthesisExpression|Ts(As|Satisfies|NonNull)Expression|TsConstAssertion)$/.test(node.type);
  return isWrapper ? unwrap((node as swc.ParenthesisExpression).expression) : node;
}

/** The value of a string literal. */
export function stringOf(node: swc.Expression | undefined): string | undefined {
  const plain = node && unwrap(node);
  if (plain?.type === 'StringLiteral') return plain.value;
  return plain?.type === 'TemplateLiteral' && plain.expressions.length === 0 ? plain.quasis[0]?.cooked : undefined;
}

/** The name of a member or a key, unless it is computed or `#private`. */
export function keyOf(key: { readonly type: string } | undefined): string | undefined {
  if (key?.type === 'Computed') return stringOf((key as swc.ComputedPropName).expression);
  return key?.type === 'Identifier' || key?.type === 'StringLiteral' ? (key as swc.Identifier).value : undefined;
}

/** The values of an object literal, by name. Anything else has none. */
export function entriesOf(node: swc.Expression | undefined): Map<string, swc.Expression> {
  const plain = node && unwrap(node);
  const entries = new Map<string, swc.Expression>();

  for (const property of plain?.type === 'ObjectExpression' ? plain.properties : []) {
    if (property.type === 'Identifier') entries.set(property.value, property);
    if (property.type === 'KeyValueProperty') entries.set(keyOf(property.key) ?? '', property.value);
  }
  return entries;
}
