import { METHODS } from 'node:http';
import { didYouMean } from '@sangreal/core';
import type { Variables } from './match-segments';
import type { MappingOptions, StatusOptions } from './url-mappings';
import { invalidMapping, parseUrlPattern, type UrlPattern } from './url-pattern';
import { compileConstraints, type VariableCheck } from './variable-constraints';

/** One row of the table: `resources` and an action for each method have been taken apart. */
export interface Mapping {
  readonly pattern: UrlPattern;
  readonly name: string | undefined;
  /** Missing when it answers every method. */
  readonly methods: readonly string[] | undefined;
  readonly controller: string | undefined;
  readonly action: string | undefined;
  readonly view: string | undefined;
  readonly redirect: MappingOptions['redirect'];
  readonly permanent: boolean;
  readonly params: Readonly<Record<string, unknown>> | undefined;
  readonly constraints: NonNullable<MappingOptions['constraints']>;
  readonly checks: readonly [variable: string, check: VariableCheck][];
  /** The plugin that declared it, unless the application did. */
  readonly plugin: string | undefined;
}

export interface StatusMapping extends Readonly<StatusOptions> {
  readonly status: number;
  readonly plugin: string | undefined;
}

export function createMapping(text: string, options: MappingOptions & { action?: string }, plugin?: string): Mapping {
  const { name, controller, action, view, redirect, params, constraints = {} } = options;
  const pattern = parseUrlPattern(text);
  const methods = options.method && [options.method].flat().map((method) => method.toUpperCase());

  const unknownMethod = methods?.find((method) => !METHODS.includes(method));
  if (unknownMethod) throw invalidMapping(text, `has the unknown method "${unknownMethod}".`);

  const hasController = controller !== undefined || pattern.variables.includes('controller');
  if (!hasController && view === undefined && redirect === undefined) {
    throw invalidMapping(text, 'leads nowhere.', 'Give it a controller, a view, a redirect or resources.');
  }
  if ([action, view, redirect].filter((target) => target !== undefined).length > 1) {
    throw invalidMapping(text, 'has more than one of action, view and redirect.');
  }
  for (const [variable, fixed] of Object.entries({ controller, action })) {
    if (fixed === undefined || !pattern.variables.includes(variable)) continue;
    if (pattern.segments.some(({ optional, variables }) => optional && variables[0] === variable)) continue;
    throw invalidMapping(text, `has both $${variable} and the option "${variable}".`);
  }

  const stray = Object.keys(constraints).find((variable) => !pattern.variables.includes(variable));
  if (stray)
    throw invalidMapping(text, `has no variable $${stray} to constrain.`, didYouMean(stray, pattern.variables));

  const checks = compileConstraints(constraints, text);
  const permanent = options.permanent ?? (typeof redirect === 'object' && redirect.permanent === true);
  return { pattern, name, methods, controller, action, view, redirect, permanent, params, constraints, checks, plugin };
}

/** Whether the variables that are there pass the mapping's constraints. */
export function satisfies(mapping: Mapping, variables: Variables): boolean {
  for (const [name, check] of mapping.checks) {
    const value = variables[name];
    if (value !== undefined && !check(value)) return false;
  }
  return true;
}

export function allowsMethod(methods: readonly string[] | undefined, method: string): boolean {
  return !methods || methods.includes(method) || (method === 'HEAD' && methods.includes('GET'));
}
