import { didYouMean, isClass, SangrealError, type Class } from '@sangreal/core';
import { CONSTRAINTS } from '../constraints/constraint-table';
import { invalidProperty, withoutUndefined, type MergedDeclaration } from './declarations';
import type { PropertyDescription, PropertyDraft, RawOptions } from './property-description';

/** Named groups of constraints. The group `*` applies to every property that it suits. */
export type ConstraintGroups = Readonly<Record<string, object | undefined>>;

/** The value of `static importFrom`: a class whose constraints apply to the properties of the same names. */
export type ImportFrom =
  | Class
  | { readonly from: Class; readonly include?: readonly NamePattern[]; readonly exclude?: readonly NamePattern[] };

type NamePattern = string | RegExp;

export const FLAGS = ['nullable', 'bindable', 'secret'];

export function checkConstraintGroups(groups: ConstraintGroups): void {
  const known = [...Object.keys(CONSTRAINTS), ...FLAGS];

  for (const [group, options] of Object.entries(groups)) {
    const unknown = Object.keys(options ?? {}).find((name) => !known.includes(name));
    if (unknown === undefined) continue;

    const problem = `The setting "validation.constraints.${group}" has the unknown constraint "${unknown}".`;
    throw new SangrealError('E_INVALID_CONFIG', problem, { hint: didYouMean(unknown, known) });
  }
}

export function globalOptions(groups: ConstraintGroups, draft: PropertyDraft): RawOptions {
  const options = Object.entries(withoutUndefined(groups['*'] ?? {}));
  return Object.fromEntries(options.filter(([name]) => CONSTRAINTS[name]?.suits(draft) ?? true));
}

export function sharedOptions(
  groups: ConstraintGroups,
  { owner, name, options: { shared } }: PropertyDraft,
): RawOptions {
  if (shared === undefined) return {};

  const group = String(shared);
  if (Object.hasOwn(groups, group)) return withoutUndefined(groups[group] ?? {});

  const hint = didYouMean(group, Object.keys(groups)) ?? 'Define them under validation.constraints in Config.ts.';
  throw invalidProperty(owner, name, `uses the shared constraints "${group}", but there are none.`, hint);
}

/** The properties that `static importFrom` names, by name. Of two with one name, the later import wins. */
export function importedProperties(
  lineage: readonly Class[],
  declarations: readonly MergedDeclaration[],
  propertiesOf: (type: Class) => readonly PropertyDescription[],
): Map<string, PropertyDescription> {
  const imported = new Map<string, PropertyDescription>();

  for (const owner of lineage.filter((type) => Object.hasOwn(type, 'importFrom')).reverse()) {
    for (const entry of [(owner as Class & { importFrom: ImportFrom | ImportFrom[] }).importFrom].flat()) {
      const { from, include, exclude = [] } = isClass(entry) ? { from: entry } : { ...entry };
      if (!isClass(from) || lineage.includes(from)) {
        const hint = 'Write "static importFrom = User", or "{ from: User, include: [...] }".';
        throw invalidProperty(owner, 'importFrom', 'does not name another class.', hint);
      }

      const properties = propertiesOf(from);
      const names = properties.map(({ name }) => name);
      for (const name of [...(include ?? []), ...exclude]) {
        if (typeof name !== 'string' || names.includes(name)) continue;
        throw invalidProperty(
          owner,
          'importFrom',
          `names "${name}", which ${from.name} lacks.`,
          didYouMean(name, names),
        );
      }

      for (const property of properties) {
        const { name } = property;
        const wanted = (!include || matches(include, name)) && !matches(exclude, name);
        if (wanted && declarations.some((own) => own.name === name)) imported.set(name, property);
      }
    }
  }
  return imported;
}

function matches(patterns: readonly NamePattern[], name: string): boolean {
  return patterns.some((pattern) =>
    typeof pattern === 'string' ? pattern === name : name.match(pattern)?.[0] === name,
  );
}

/** The constraints that a property takes over. Its own type says whether it is nullable, and a command has no table. */
export function importedOptions(
  source: PropertyDescription | undefined,
  draft: PropertyDraft,
  stored: boolean,
): RawOptions {
  if (!source) return {};

  const constraints = Object.entries(source.constraints).filter(
    ([name]) => CONSTRAINTS[name]?.suits(draft) && (name !== 'unique' || stored),
  );
  return { ...Object.fromEntries(constraints), ...(source.secret && { secret: true }) };
}
