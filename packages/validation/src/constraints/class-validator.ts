import { lineageOf, type Class } from '@sangreal/core';
import type { ValidationArguments } from 'class-validator';
import type { PropertyDescription, PropertyKind } from '../properties/property-description';
import type { Failure, Rule } from './constraint';
import { whenReady } from './constraint-table';
import { decoratorsOn, type Metadata } from './class-validator-storage';
import type { FieldPlan } from './field-plan';

type Condition = (object: object, value: unknown) => boolean;

export interface DecoratorRules {
  /** The rules of declared properties, by name. */
  readonly declared: ReadonlyMap<string, Rule[]>;
  /** The fields that have only class-validator's decorators. They are validated, but never bound or stored. */
  readonly transient: readonly FieldPlan[];
}

const TRANSIENT_KIND: PropertyKind = { name: 'transient', shape: 'one' };

const NESTED_KIND: PropertyKind = {
  ...TRANSIENT_KIND,
  children(owner, { name }) {
    const value = (owner as Record<string, unknown>)[name];
    const entries = Array.isArray(value) ? value.map((child, index) => [`[${index}]`, child]) : [['', value]];
    return entries.filter(([, child]) => typeof child === 'object' && child?.constructor) as [string, object][];
  },
};

/**
 * The rules that class-validator's decorators put on a class. They are run here, one by one, because its own runner
 * drops a parent's rule for a subclass's, and slows down with every class. The library itself is never loaded.
 */
export function decoratorRulesOf(type: Class, properties: ReadonlyMap<string, PropertyDescription>): DecoratorRules {
  const declared = new Map<string, Rule[]>();
  const transient: FieldPlan[] = [];

  // Decorators run from the bottom up, so reversing gives the order in which they are written.
  const all = lineageOf(type).flatMap(decoratorsOn).reverse();

  for (const name of new Set(all.map(({ propertyName }) => propertyName).reverse())) {
    const own = all.filter(({ propertyName }) => propertyName === name);
    const property = properties.get(name);
    const rules = rulesOf(own, property === undefined);

    if (property) declared.set(name, rules);
    else transient.push({ property: describeTransient(type, name, own), refusesBlank: false, rules, limits: [] });
  }
  return { declared, transient };
}

function rulesOf(field: readonly Metadata[], isTransient: boolean): Rule[] {
  const conditional = field.filter(({ type }) => type === 'conditionalValidation');
  const conditions = conditional.map(({ constraints }) => constraints[0] as Condition);

  return field.flatMap((metadata) =>
    metadata.checks.map(({ name, instance }): Rule => {
      const constraint = name || metadata.name || metadata.type;

      const check = (value: unknown, object: object): ReturnType<Rule['check']> => {
        const applies = [...conditions, metadata.validateIf].every(
          (condition) => !condition || condition(object, value),
        );
        if (!applies) return undefined;

        const { propertyName: property, constraints } = metadata;
        const args = { targetName: object.constructor.name, property, object, value, constraints };
        const values = metadata.each && isCollection(value) ? [...value.values()] : [value];
        const results = values.map((each) => attempt(() => instance.validate(each, args)));

        const settled = results.some((result) => typeof result === 'object') ? Promise.all(results) : results;
        return whenReady<unknown[], Failure | undefined>(settled, (outcomes) => {
          if (outcomes.every(Boolean)) return undefined;

          const message = metadata.message ?? instance.defaultMessage?.(args);
          return { code: constraint, limits: constraints ?? [], defaultMessage: message && patternOf(message, args) };
        });
      };

      const always = isTransient || conditions.length > 0 || metadata.type === 'isDefined';
      return { constraint, check, checksNull: always, checksEmpty: always || constraint === 'isNotEmpty' };
    }),
  );
}

function isCollection(value: unknown): value is unknown[] | Set<unknown> | Map<unknown, unknown> {
  return typeof value === 'object' && typeof (value as unknown[] | null)?.values === 'function';
}

// Some of its checks throw on text that is not well formed.
function attempt(check: () => boolean | Promise<boolean>): boolean | Promise<boolean> {
  try {
    return check();
  } catch (error) {
    if ((error as Error | undefined)?.name === 'URIError') return false;
    throw error;
  }
}

/** Turns a message with `$property` and `$constraint1` into one with `{0}` and `{3}`. */
function patternOf(message: string | ((args: ValidationArguments) => string), args: ValidationArguments): string {
  const text = typeof message === 'function' ? message({ ...args }) : message;
  const positions: Record<string, number> = { property: 0, target: 1, value: 2 };

  return text
    .replaceAll("'", "''")
    .replace(/[{}][{}']*/g, "'$&'")
    .replace(
      /\$(property|target|value|constraint(\d+))/g,
      (_, token: string, n?: string) => `{${positions[token] ?? Number(n) + 2}}`,
    );
}

function describeTransient(declaredBy: Class, name: string, field: readonly Metadata[]): PropertyDescription {
  return {
    name,
    declaredBy,
    kind: field.some(({ type }) => type === 'nestedValidation') ? NESTED_KIND : TRANSIENT_KIND,
    type: undefined,
    target: undefined,
    enumeration: undefined,
    nullable: true,
    secret: /password/i.test(name),
    bindable: false,
    generated: false,
    constraints: {},
    options: {},
    declaredType: undefined,
  };
}
