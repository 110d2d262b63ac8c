import { Context, didYouMean, lineageOf, SangrealError, type Application, type Class } from '@sangreal/core';
import { decoratorRulesOf } from '../constraints/class-validator';
import { planField, type FieldPlan } from '../constraints/field-plan';
import { declarationsOf, invalidProperty } from './declarations';
import { importedProperties, type ConstraintGroups } from './default-options';
import { describeProperty, RESERVED_NAMES } from './describe-property';
import { policyOf, type ClassPolicy, type PropertyDescription } from './property-description';

/** Everything that binding and validation need of a class, worked out once. */
export interface ClassModel {
  readonly policy: ClassPolicy;
  readonly reserved: readonly string[];
  readonly properties: readonly PropertyDescription[];
  readonly byName: ReadonlyMap<string, PropertyDescription>;
  readonly bindable: readonly PropertyDescription[];
  readonly plans: readonly FieldPlan[];
}

const NO_GROUPS: ConstraintGroups = {};

// Shared and global constraints are settings, so two applications may see one class differently.
const models = new WeakMap<ConstraintGroups, WeakMap<Class, ClassModel>>();

export function modelOf(type: Class, application = Context.find()?.application): ClassModel {
  const groups = application?.config.validation?.constraints ?? NO_GROUPS;

  let known = models.get(groups);
  if (!known) models.set(groups, (known = new WeakMap()));

  let model = known.get(type);
  if (!model) known.set(type, (model = buildModel(type, groups, application)));
  return model;
}

/** The declared properties of a domain class or command, in order, with inherited ones first. */
export function propertiesOf(type: Class, application?: Application): readonly PropertyDescription[] {
  return modelOf(type, application).properties;
}

export function propertyOf(type: Class, name: string, application?: Application): PropertyDescription | undefined {
  return modelOf(type, application).byName.get(name);
}

export function requireProperty(type: Class, name: string): PropertyDescription {
  const { byName } = modelOf(type);
  const property = byName.get(name);
  if (property) return property;

  throw new SangrealError('E_UNKNOWN_PROPERTY', `${type.name} has no property "${name}".`, {
    hint: didYouMean(name, byName.keys()),
  });
}

function buildModel(type: Class, groups: ConstraintGroups, application: Application | undefined): ClassModel {
  const policy = policyOf(type);
  const declarations = declarationsOf(type);
  const imported = importedProperties(lineageOf(type), declarations, (from) => propertiesOf(from, application));
  const properties = declarations.map((own) => describeProperty(type, own, groups, imported.get(own.name)));
  const byName = new Map(properties.map((property) => [property.name, property]));
  for (const property of properties) checkUnique(type, property, [...byName.keys()]);

  const decorated = decoratorRulesOf(type, byName);
  const plans = properties.flatMap((property, index) =>
    property.generated
      ? []
      : planField(
          type,
          property,
          declarations[index]?.inheritedValidators ?? [],
          decorated.declared.get(property.name),
        ),
  );

  return {
    policy,
    reserved: policy.reserved ?? RESERVED_NAMES,
    properties: Object.freeze(properties),
    byName,
    bindable: properties.filter((property) => property.bindable),
    plans: [...plans, ...decorated.transient],
  };
}

function checkUnique(type: Class, { name, constraints: { unique } }: PropertyDescription, names: string[]): void {
  if (!unique) return;
  if (!policyOf(type).isUnique) {
    throw invalidProperty(type, name, 'cannot be unique, because its class has no table.', 'Use a validator.');
  }

  const unknown = unique.find((other) => !names.includes(other));
  if (unknown === undefined) return;
  throw invalidProperty(type, name, `is unique within "${unknown}", which is no property.`, didYouMean(unknown, names));
}
