import type { Class } from '@sangreal/core';
import { instantiate } from './binding/instantiate';
import type { BindOptions } from './binding/path-filter';
import { propertiesOf } from './properties/class-model';
import { declaresProperties } from './properties/declarations';
import { POLICY, type ClassPolicy } from './properties/property-description';
import { Validateable } from './validateable';

/** A form or request body that is bound and validated, but not stored. An action gets one by declaring it. */
export abstract class Command extends Validateable {
  /** @internal A command has no row, so it may take an `id` or `version` like any other value. */
  static override readonly [POLICY]: ClassPolicy = { reserved: [] };

  /** Its declared properties, without secrets or injected beans. */
  toJSON(): Record<string, unknown> {
    return visibleValues(this);
  }

  [Symbol.for('nodejs.util.inspect.custom')](): unknown {
    return visibleValues(this);
  }
}

function visibleValues(object: object): Record<string, unknown> {
  const properties = propertiesOf(object.constructor as Class).filter(({ secret }) => !secret);
  return Object.fromEntries(properties.map(({ name }) => [name, visible((object as Record<string, unknown>)[name])]));
}

function visible(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return value.map(visible);

  const isNested = typeof value === 'object' && value !== null && !('toJSON' in value);
  return isNested && declaresProperties(value.constructor as Class) ? visibleValues(value) : value;
}

/** A command as an action gets it: with its services injected, bound and validated. */
export async function bindCommand<T extends Validateable>(
  type: Class<T>,
  source: object | null | undefined,
  options?: BindOptions,
): Promise<T> {
  const command = instantiate(type).bind(source, options);
  await command.validate();
  return command;
}
