import type * as swc from '@swc/core';
import { Code, type TypeDescriber, type TypeDraft } from './describe-type';

/** The source of an expression that gives the `ClassInfo` of a class. */
export function describeClass(node: swc.Class, types: TypeDescriber): string {
  const fields = new Map<string, TypeDraft>();
  const methods = new Map<string, object>();

  for (const member of node.body) {
    if (member.type !== 'ClassProperty' && member.type !== 'ClassMethod') continue;
    if (member.isStatic || (member.key.type !== 'Identifier' && member.key.type !== 'StringLiteral')) continue;

    if (member.type === 'ClassProperty' && member.decorators?.length) {
      const type = types.ofDeclaration(member.typeAnnotation, member.value);
      fields.set(member.key.value, member.isOptional ? { ...type, nullable: true } : type);
    } else if (member.type === 'ClassMethod' && member.kind === 'method' && member.function.body) {
      methods.set(member.key.value, describeMethod(member, types));
    }
  }

  return print({
    abstract: node.isAbstract || undefined,
    fields: Object.fromEntries(fields),
    methods: Object.fromEntries(methods),
  });
}

function describeMethod({ accessibility, function: method }: swc.ClassMethod, types: TypeDescriber): object {
  const returned = types.ofDeclaration(method.returnType, undefined);

  return {
    visibility: accessibility ?? 'public',
    async: (method.async && !method.generator) || returned.name === 'Promise' || undefined,
    parameters: method.params
      .filter(({ pat }) => pat.type !== 'Identifier' || pat.value !== 'this')
      .map(({ pat }) => describeParameter(pat, types)),
  };
}

function describeParameter(pattern: swc.Pattern, types: TypeDescriber): object {
  const initial = pattern.type === 'AssignmentPattern' ? pattern.right : undefined;
  const declared = (pattern.type === 'AssignmentPattern' ? pattern.left : pattern) as swc.BindingIdentifier;
  const named = pattern.type === 'RestElement' ? pattern.argument : declared;
  const type = types.ofDeclaration(declared.typeAnnotation, initial);

  return {
    name: named.type === 'Identifier' ? named.value : undefined,
    type: declared.optional ? { ...type, nullable: true } : type,
    optional: declared.optional || initial !== undefined || undefined,
    rest: pattern.type === 'RestElement' || undefined,
  };
}

function print(value: unknown): string {
  if (value instanceof Code) return value.text;
  if (Array.isArray(value)) return `[${value.map(print).join(',')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);

  const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
  return `{${entries.map(([key, entry]) => `${JSON.stringify(key)}:${print(entry)}`).join(',')}}`;
}
