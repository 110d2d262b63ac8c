import { didYouMean, fieldType, type Class } from '@sangreal/core';
import { CONSTRAINTS } from '../constraints/constraint-table';
import { resolveConstraints } from '../constraints/resolve-constraints';
import { invalidProperty, type MergedDeclaration } from './declarations';
import { FLAGS, globalOptions, importedOptions, sharedOptions, type ConstraintGroups } from './default-options';
import { policyOf, type PropertyDescription, type PropertyDraft, type RawOptions } from './property-description';
import { shapeOfProperty } from './property-shape';

export const RESERVED_NAMES = ['id', 'version', 'dateCreated', 'lastUpdated'];

// They are members of every domain object and command.
const TAKEN_NAMES = ['errors', 'validate', 'hasErrors', 'clearErrors', 'bind', 'constructor', '__proto__'];

/** Resolves one declaration, and throws for anything in it that cannot work. */
export function describeProperty(
  owner: Class,
  declaration: MergedDeclaration,
  groups: ConstraintGroups,
  imported: PropertyDescription | undefined,
): PropertyDescription {
  const { name, declaredBy, options: own } = declaration;
  if (TAKEN_NAMES.includes(name)) throw invalidProperty(owner, name, 'has a name that Sangreal uses.', 'Rename it.');

  const policy = policyOf(owner);
  const { kind, type, target, values, enumeration, declaredType } = shapeOfProperty(owner, declaration);
  const draft: PropertyDraft = { owner, name, kind, type, target, options: own };
  checkOptionNames(draft, [...(kind.options ?? []), ...(policy.options ?? [])]);

  const layers: (RawOptions | undefined)[] = [
    policy.defaults?.(draft),
    globalOptions(groups, draft),
    declaredType?.nullable ? { nullable: true } : undefined,
    values && { inList: values },
    imported && !fieldType(owner, name) ? { nullable: imported.nullable } : undefined,
    importedOptions(imported, draft, policy.isUnique !== undefined),
    sharedOptions(groups, draft),
    own,
  ];
  const options = layers.reduce<RawOptions>((merged, layer) => ({ ...without(merged, layer), ...layer }), {});

  for (const flag of FLAGS) {
    if (options[flag] === undefined || typeof options[flag] === 'boolean') continue;
    throw invalidProperty(owner, name, `has an invalid "${flag}".`, 'It takes true or false.');
  }

  const generated = options.generated === true;
  const reserved = (policy.reserved ?? RESERVED_NAMES).includes(name);

  return Object.freeze({
    name,
    declaredBy,
    kind,
    type,
    target,
    enumeration,
    nullable: options.nullable === true,
    secret: (options.secret as boolean | undefined) ?? /password/i.test(name),
    bindable: !generated && (reserved ? own.bindable === true : options.bindable !== false),
    generated,
    constraints: resolveConstraints({ ...draft, options }),
    options,
    declaredType,
  });
}

/** Drops what a later layer sets, so that constraints run in the order in which they were last written. */
function without(options: RawOptions, layer: RawOptions = {}): RawOptions {
  return Object.fromEntries(Object.entries(options).filter(([name]) => !Object.hasOwn(layer, name)));
}

function checkOptionNames({ owner, name, options }: PropertyDraft, further: readonly string[]): void {
  const known = [...Object.keys(CONSTRAINTS), ...FLAGS, 'type', 'shared', ...further];
  const unknown = Object.keys(options).find((option) => !known.includes(option));
  if (unknown === undefined) return;

  const hint = didYouMean(unknown, known) ?? `It takes: ${known.join(', ')}.`;
  throw invalidProperty(owner, name, `has the unknown option "${unknown}".`, hint);
}
