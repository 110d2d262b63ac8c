import { REFLECTION_KEY } from '@sangreal/core';
import type * as swc from '@swc/core';
import { Declarations } from './declarations';
import { describeClass } from './describe-class';
import { TypeDescriber } from './describe-type';
import { walk } from './syntax-tree';

export interface ReflectedSource {
  /** The source, with each class's description inside it. No line has moved. */
  readonly source: string;
  /** Files that a decorator names in a thunk, as in `@HasMany(() => Song)`. */
  readonly thunkImports: string[];
}

/** Records what decorator metadata loses: nullability, literal types, visibility and parameter names. */
export function reflect(source: string, module: swc.Module): ReflectedSource {
  const declarations = new Declarations(module);
  const types = new TypeDescriber(declarations);
  const insertions: { at: number; text: string }[] = [];
  const thunkImports = new Set<string>();

  walk(module, (node) => {
    if (node.type === 'Decorator') {
      for (const imported of importsInThunks(node as swc.Decorator, declarations)) thunkImports.add(imported);
    }
    if (node.type !== 'ClassDeclaration' && node.type !== 'ClassExpression') return;

    const declaration = node as swc.ClassDeclaration;
    if (declaration.declare) return;

    // A static block reaches any class, however deeply nested. Spans count bytes from 1, and end after the brace.
    const description = describeClass(declaration, types);
    const text = `;static{Reflect.defineMetadata?.("${REFLECTION_KEY}",()=>(${description}),this)}`;
    insertions.push({ at: declaration.span.end - 2, text });
  });

  const bytes = Buffer.from(source);
  let from = 0;
  let result = '';
  for (const { at, text } of insertions.sort((a, b) => a.at - b.at)) {
    result += bytes.toString('utf8', from, at) + text;
    from = at;
  }
  return { source: result + bytes.toString('utf8', from), thunkImports: [...thunkImports] };
}

function importsInThunks({ expression }: swc.Decorator, declarations: Declarations): string[] {
  if (expression.type !== 'CallExpression') return [];

  return expression.arguments.flatMap(({ expression: argument }) => {
    if (argument.type !== 'ArrowFunctionExpression' || argument.body.type !== 'Identifier') return [];

    const declaration = declarations.type(argument.body);
    return declaration?.kind === 'import' && declaration.source.startsWith('.') ? [declaration.source] : [];
  });
}
