import type * as swc from '@swc/core';
import { entriesOf, stringOf, unwrap } from './parsed-source';

/** Which comparators suit a property. `ordered` is a number or a date; `other` can only be equal or missing. */
export type PropertyKind = 'text' | 'ordered' | 'boolean' | 'collection' | 'other';

type Table = ReadonlyMap<string, PropertyKind>;

const tableOf = (groups: Partial<Record<PropertyKind, string>>): Table =>
  new Map(Object.entries(groups).flatMap(([kind, names]) => names.split(' ').map((n) => [n, kind as PropertyKind])));

const BY_DECORATOR = tableOf({ collection: 'HasMany ManyToMany', other: 'BelongsTo Reference HasOne Embedded' });
const BY_OPTION = tableOf({
  text: 'string text',
  ordered: 'int bigint float decimal datetime date',
  boolean: 'boolean',
  other: 'json uuid binary',
});
const BY_SYNTAX = tableOf({
  text: 'string StringLiteral TemplateLiteral',
  ordered: 'number bigint Date Decimal NumericLiteral BigIntLiteral UnaryExpression',
  boolean: 'boolean BooleanLiteral',
  collection: 'Many ManyMap',
  other: 'One Buffer Uint8Array Record TsArrayType TsTypeLiteral ArrayExpression ObjectExpression',
});

/**
 * The kind of a stored field; nothing for a transient one.
 * @param nameOf gives the name under which an imported identifier was exported
 */
export function kindOfField(
  field: swc.ClassProperty,
  nameOf: (local: string) => string,
  isDeclarationFile: boolean,
): PropertyKind | undefined {
  const declared = (): PropertyKind =>
    BY_SYNTAX.get(nameOf(syntaxOf(field.typeAnnotation?.typeAnnotation ?? field.value))) ??
    // An enum or an alias. Text takes the most comparators, and the arguments are still checked.
    'text';

  // A declaration file has lost its decorators.
  if (isDeclarationFile) return declared();

  for (const { name, options } of decoratorsOf(field)) {
    if (nameOf(name) === 'Property') return BY_OPTION.get(stringOf(entriesOf(options).get('type')) ?? '') ?? declared();
    if (BY_DECORATOR.has(nameOf(name))) return BY_DECORATOR.get(nameOf(name));
  }
  return undefined;
}

/** The decorators that are called on a field, each with its first argument. */
export function decoratorsOf(field: swc.ClassProperty): { name: string; options: swc.Expression | undefined }[] {
  return (field.decorators ?? []).flatMap(({ expression: call }) => {
    if (call.type !== 'CallExpression') return [];

    const callee = call.callee.type === 'MemberExpression' ? call.callee.property : call.callee;
    return callee.type === 'Identifier' ? { name: callee.value, options: call.arguments[0]?.expression } : [];
  });
}

/** The keyword, class or kind of node that says what a type or an initial value is. */
function syntaxOf(node: swc.TsType | swc.Expression | undefined): string {
  switch (node?.type) {
    case 'TsKeywordType':
      return node.kind;
    case 'TsLiteralType':
      return node.literal.type;
    case 'TsParenthesizedType':
      return syntaxOf(node.typeAnnotation);
    case 'TsUnionType':
      return node.types.map(syntaxOf).find((name) => name !== 'null' && name !== 'undefined') ?? '';
    case 'TsTypeReference':
      return node.typeName.type === 'Identifier' ? node.typeName.value : node.typeName.right.value;
    case 'NewExpression':
      return node.callee.type === 'Identifier' ? node.callee.value : '';
    default:
      return node ? unwrap(node as swc.Expression).type : '';
  }
}
