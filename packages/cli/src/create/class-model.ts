import type { ExistingClass } from './existing-classes';
import type { Field } from './fields';

/** What the template of a class with fields needs, beside its name. */
export interface ClassModel {
  readonly fields: readonly Field[];
  /** What to import from `sangreal`. */
  readonly imports: readonly string[];
  /** The other domain classes that its fields refer to. */
  readonly related: readonly ExistingClass[];
  /** The name under which the file knows an export of `sangreal`. */
  readonly local: (name: string) => string;
}

/** @param needs the exports of `sangreal` that the class uses, whatever the types of its fields */
export function classModel(className: string, fields: readonly Field[], needs: readonly string[]): ClassModel {
  const targets = new Map(fields.flatMap(({ target }) => (target ? [[target.className, target] as const] : [])));
  targets.delete(className);

  // An estate agent's `Property` and a registrar's `Domain` are good names, so the import gives way.
  const local = (name: string): string => (name === className || targets.has(name) ? `Sangreal${name}` : name);

  const decimal = fields.some(({ type }) => type?.declared === 'Decimal') ? ['Decimal'] : [];
  const imports = [...new Set([...needs, ...decimal])]
    .sort()
    .map((name) => (local(name) === name ? name : `${name} as ${local(name)}`));

  return { fields, imports, related: [...targets.values()], local };
}
