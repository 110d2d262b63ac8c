import type * as swc from '@swc/core';
import { walk } from '../reflection/syntax-tree';
import { entriesOf, keyOf, stringOf, unwrap, type ParsedSource } from './parsed-source';
import { kindOfField, type PropertyKind } from './property-kind';

/** What the generated types need to know of one file. It is plain data, so that it can be cached. */
export interface SourceSummary {
  readonly imports: { local: string; exported: string; source: string }[];
  /** With a source, it is another file's. `export *` has the name `*`. */
  readonly exports: { exported: string; local: string; source?: string | undefined }[];
  /** Those at the top level. A mixin's class stands under the name of its function. */
  readonly classes: ClassSummary[];
  /** The `name` in the options of any call, which in a file of URL mappings names one. Null if it is computed. */
  readonly optionNames: (string | null)[];
  /** Those that a plugin's descriptor declares. */
  readonly artefactTypes: { folder: string; suffix: string }[];
}

export interface ClassSummary {
  readonly name: string;
  readonly abstract: boolean;
  readonly isMixin: boolean;
  readonly typeParameters: string[];
  /** The names in its `extends`: any mixins, then the class. */
  readonly parents: string[];
  /** The first type argument of its parent is `string`, as in `Domain<string>`. */
  readonly hasTextId: boolean;
  /** A plain one is a getter or a field with no decorator, and so is surely not stored. */
  readonly members: { name: string; isPublicMethod: boolean; isPlain: boolean; stored?: PropertyKind | undefined }[];
  /** Each with its value, if that is a string, a boolean or a name. */
  readonly statics: { name: string; value?: string | boolean | undefined }[];
}

export function summarise({ module, file }: ParsedSource): SourceSummary {
  const summary: SourceSummary = { imports: [], exports: [], classes: [], optionNames: [], artefactTypes: [] };
  for (const item of module.body) noteModuleItem(item, summary);

  const nameOf = (name: string): string => summary.imports.find(({ local }) => local === name)?.exported ?? name;
  const kindOf = (field: swc.ClassProperty): PropertyKind | undefined =>
    kindOfField(field, nameOf, file.endsWith('.d.ts'));

  for (const [name, declaration] of module.body.flatMap(declarationsIn)) {
    const found = classIn(declaration);
    if (found) summary.classes.push(summariseClass(name, found, found !== declaration, kindOf));
  }

  if (/(UrlMappings|[pP]lugin)\.[jt]s$/.test(file))
    walk(module, (node) => noteOptions(node as swc.Expression, summary));
  return summary;
}

function noteModuleItem(item: swc.ModuleItem, { imports, exports }: SourceSummary): void {
  if (item.type === 'ImportDeclaration') {
    for (const specifier of item.specifiers) {
      const named = specifier.type === 'ImportSpecifier' ? (specifier.imported ?? specifier.local).value : undefined;
      const exported = named ?? (specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*');
      imports.push({ local: specifier.local.value, exported, source: item.source.value });
    }
  } else if (item.type === 'ExportAllDeclaration') {
    exports.push({ exported: '*', local: '*', source: item.source.value });
  } else if (item.type === 'ExportNamedDeclaration') {
    for (const { orig, exported } of item.specifiers.filter((each) => each.type === 'ExportSpecifier')) {
      exports.push({ exported: (exported ?? orig).value, local: orig.value, source: item.source?.value });
    }
  } else if (item.type === 'ExportDefaultExpression' && item.expression.type === 'Identifier') {
    exports.push({ exported: 'default', local: item.expression.value });
  } else if (item.type === 'ExportDeclaration' || item.type === 'ExportDefaultDeclaration') {
    for (const [local] of declarationsIn(item)) {
      exports.push({ exported: item.type === 'ExportDeclaration' ? local : 'default', local });
    }
  }
}

/** What one statement at the top of a file declares. */
export function declarationsIn(item: swc.ModuleItem): [name: string, declaration: swc.Node][] {
  const node =
    item.type === 'ExportDeclaration' ? item.declaration : item.type === 'ExportDefaultDeclaration' ? item.decl : item;
  const nodes = node.type === 'VariableDeclaration' ? node.declarations : [node];

  return nodes.flatMap((each): [string, swc.Node][] => {
    const { id, identifier = id } = each as { id?: swc.Node; identifier?: swc.Node | null };
    return identifier?.type === 'Identifier' ? [[(identifier as swc.Identifier).value, each]] : [];
  });
}

function classIn(declaration: swc.Node): (swc.Class & swc.Node) | undefined {
  const isClass = ({ type }: swc.Node): boolean => type === 'ClassDeclaration' || type === 'ClassExpression';
  let found = isClass(declaration) ? declaration : undefined;

  if (!found) walk(declaration, (node) => void (found ??= isClass(node) ? node : undefined));
  return found as swc.ClassDeclaration | undefined;
}

function summariseClass(
  name: string,
  node: swc.Class,
  isMixin: boolean,
  kindOf: (field: swc.ClassProperty) => PropertyKind | undefined,
): ClassSummary {
  const members: ClassSummary['members'] = [];
  const statics: ClassSummary['statics'] = [];

  for (const member of node.body) {
    if (member.type !== 'ClassProperty' && member.type !== 'ClassMethod') continue;
    const key = keyOf(member.key);
    if (key === undefined) continue;

    if (member.isStatic) statics.push({ name: key, value: staticValueOf(member) });
    else if (member.type === 'ClassProperty') {
      const stored = kindOf(member);
      const isPlain = !stored && !member.decorators?.length && !member.declare && !member.isAbstract;
      members.push({ name: key, isPublicMethod: false, isPlain, stored });
    } else {
      const isPlain = member.kind !== 'method' && !member.function.decorators?.length && !member.isAbstract;
      const isPublic = (member.accessibility ?? 'public') === 'public';
      members.push({ name: key, isPublicMethod: member.kind === 'method' && isPublic, isPlain });
    }
  }

  const [idType] = node.superTypeParams?.params ?? [];
  return {
    name,
    abstract: node.isAbstract,
    isMixin,
    typeParameters: node.typeParams?.parameters.map((parameter) => parameter.name.value) ?? [],
    parents: isMixin || !node.superClass ? [] : parentsIn(node.superClass),
    hasTextId: idType?.type === 'TsKeywordType' && idType.kind === 'string',
    members,
    statics,
  };
}

function staticValueOf(member: swc.ClassProperty | swc.ClassMethod): string | boolean | undefined {
  const value = member.type === 'ClassProperty' && member.value ? unwrap(member.value) : undefined;
  return value?.type === 'BooleanLiteral' || value?.type === 'Identifier' ? value.value : stringOf(value);
}

function parentsIn(expression: swc.Expression | undefined): string[] {
  const node = expression && unwrap(expression);
  if (node?.type === 'Identifier') return [node.value];
  if (node?.type !== 'CallExpression') return ['?'];
  return [...parentsIn(node.callee as swc.Expression), ...parentsIn(node.arguments[0]?.expression)];
}

function noteOptions(node: swc.Expression, { optionNames, artefactTypes }: SourceSummary): void {
  if (node.type === 'CallExpression') {
    const name = entriesOf(node.arguments[1]?.expression).get('name');
    if (name) optionNames.push(stringOf(name) ?? null);
  } else if (node.type === 'ObjectExpression') {
    const [folder, suffix] = ['folder', 'suffix'].map((key) => stringOf(entriesOf(node).get(key)));
    if (folder !== undefined && suffix !== undefined) artefactTypes.push({ folder, suffix });
  }
}
