import type * as swc from '@swc/core';
import type { Declarations } from './declarations';

/** A `TypeInfo` before it is printed: `resolve` is still source text. */
export interface TypeDraft {
  kind: string;
  nullable?: boolean;
  values?: (string | number)[];
  element?: TypeDraft;
  name?: string;
  arguments?: TypeDraft[];
  resolve?: Code;
}

/** Source text, to be printed as it is. */
export class Code {
  constructor(readonly text: string) {}
}

const UNKNOWN: TypeDraft = { kind: 'unknown' };
const NULL: TypeDraft = { kind: 'unknown', nullable: true };
const PRIMITIVES = new Set(['string', 'number', 'boolean', 'bigint', 'object']);
const NOTHING = new Set(['null', 'undefined', 'void']);

const KIND_OF_LITERAL: Record<string, string | undefined> = {
  StringLiteral: 'string',
  TemplateLiteral: 'string',
  NumericLiteral: 'number',
  BooleanLiteral: 'boolean',
  BigIntLiteral: 'bigint',
};

/** Describes the type annotations of one file. */
export class TypeDescriber {
  private readonly expanding = new Set<swc.TsType>();

  constructor(private readonly declarations: Declarations) {}

  /** The type of a field or parameter: its annotation, else what its initial value shows. */
  ofDeclaration(annotation: swc.TsTypeAnnotation | undefined, initial: swc.Expression | undefined): TypeDraft {
    if (annotation) return this.ofType(annotation.typeAnnotation);
    return initial ? this.ofValue(initial) : UNKNOWN;
  }

  private ofValue(value: swc.Expression): TypeDraft {
    if (value.type === 'TsAsExpression') return this.ofType(value.typeAnnotation);
    if (value.type === 'UnaryExpression' && value.operator === '-') return this.ofValue(value.argument);
    if (value.type === 'NewExpression' && value.callee.type === 'Identifier') return this.ofName(value.callee, []);
    return { kind: KIND_OF_LITERAL[value.type] ?? 'unknown' };
  }

  private ofType(type: swc.TsType): TypeDraft {
    switch (type.type) {
      case 'TsKeywordType':
        if (NOTHING.has(type.kind)) return NULL;
        return PRIMITIVES.has(type.kind) ? { kind: type.kind } : UNKNOWN;
      case 'TsLiteralType':
        return ofLiteral(type.literal);
      case 'TsUnionType':
        return unite(type.types.map((member) => this.ofType(member)));
      case 'TsArrayType':
        return { kind: 'array', element: this.ofType(type.elemType) };
      case 'TsTypeLiteral':
        return { kind: 'object' };
      case 'TsParenthesizedType':
        return this.ofType(type.typeAnnotation);
      case 'TsTypeOperator':
        return type.op === 'readonly' ? this.ofType(type.typeAnnotation) : UNKNOWN;
      case 'TsIndexedAccessType':
        return this.ofConstantList(type.objectType);
      case 'TsTypeReference':
        return this.ofName(type.typeName, type.typeParams?.params.map((argument) => this.ofType(argument)) ?? []);
      default:
        return UNKNOWN;
    }
  }

  /** `(typeof GENRES)[number]`, where `GENRES` is a list of literals in this file. */
  private ofConstantList(type: swc.TsType): TypeDraft {
    if (type.type === 'TsParenthesizedType') return this.ofConstantList(type.typeAnnotation);
    if (type.type !== 'TsTypeQuery' || type.exprName.type !== 'Identifier') return UNKNOWN;

    const declaration = this.declarations.value(type.exprName);
    if (declaration?.kind !== 'constant' || declaration.value.type !== 'TsConstAssertion') return UNKNOWN;

    const list = declaration.value.expression;
    if (list.type !== 'ArrayExpression') return UNKNOWN;
    return unite(list.elements.map((element) => (element ? ofLiteral(element.expression) : UNKNOWN)));
  }

  private ofName(name: swc.TsEntityName, args: TypeDraft[]): TypeDraft {
    const members: string[] = [];
    let first = name;
    for (; first.type === 'TsQualifiedName'; first = first.left) members.unshift(first.right.value);

    const declaration = this.declarations.type(first);
    if (declaration?.kind === 'interface') return { kind: 'object' };
    if (declaration?.kind === 'alias') return this.ofAlias(declaration.type);
    if (!declaration && ['Array', 'ReadonlyArray'].includes(first.value)) {
      return { kind: 'array', element: args[0] ?? UNKNOWN };
    }

    // An import is read through its own `require`, so that `import type` works and nothing loads early.
    const imported = declaration?.kind === 'import' ? declaration : undefined;
    const path = declaration?.kind === 'value' ? members : [imported ? imported.exported : first.value, ...members];
    const start = imported ? `require(${JSON.stringify(imported.source)})` : declaration ? first.value : 'globalThis';
    const steps = path.filter((step) => step !== undefined).map((step) => `?.[${JSON.stringify(step)}]`);

    const exported = imported?.exported === 'default' ? undefined : imported?.exported;
    return {
      kind: 'reference',
      name: members.at(-1) ?? exported ?? first.value,
      ...(args.length > 0 && { arguments: args }),
      resolve: new Code(`() => ${start}${steps.join('')}`),
    };
  }

  private ofAlias(type: swc.TsType): TypeDraft {
    if (this.expanding.has(type)) return UNKNOWN;

    this.expanding.add(type);
    const draft = this.ofType(type);
    this.expanding.delete(type);
    return draft;
  }
}

function ofLiteral(literal: swc.TsLiteral | swc.Expression): TypeDraft {
  if (literal.type === 'StringLiteral' || literal.type === 'NumericLiteral') {
    return { kind: 'literals', values: [literal.value] };
  }
  return { kind: KIND_OF_LITERAL[literal.type] ?? 'unknown' };
}

function unite(members: TypeDraft[]): TypeDraft {
  const present = members.filter((member) => member !== NULL);
  const nullable = members.some((member) => member.nullable) && { nullable: true };
  const kinds = new Set(present.map(({ kind }) => kind));
  const [only] = present;

  if (only && present.length === 1) return { ...only, ...nullable };
  if (!only || kinds.size > 1) return { ...UNKNOWN, ...nullable };
  if (only.kind === 'literals')
    return { kind: 'literals', values: present.flatMap(({ values }) => values ?? []), ...nullable };
  return { kind: PRIMITIVES.has(only.kind) ? only.kind : 'unknown', ...nullable };
}
