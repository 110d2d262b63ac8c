import { didYouMean } from '@sangreal/core';
import { invalidMapping } from './url-pattern';

/** What a URL variable must be for its mapping to apply. */
export interface VariableConstraints {
  /** The whole value must match. */
  matches?: RegExp | string;
  inList?: readonly (string | number)[];
  notEqual?: string | number;
  /** These three also ask for a number. */
  min?: number;
  max?: number;
  range?: readonly [number, number];
  minSize?: number;
  maxSize?: number;
  size?: readonly [number, number];
  validator?: (value: string) => boolean;
}

export type VariableCheck = (value: string) => boolean;

type Checks = { [Name in keyof VariableConstraints]-?: (limit: Required<VariableConstraints>[Name]) => VariableCheck };

const numberIn = (value: string): number => (/^-?\d+(\.\d+)?$/.test(value) ? Number(value) : NaN);

const CHECKS: Checks = {
  matches: (pattern) => {
    const { source, flags } = new RegExp(pattern);
    const whole = new RegExp(`^(?:${source})$`, flags.replace(/[gmy]/g, ''));
    return (value) => whole.test(value);
  },
  inList: (list) => (value) => list.some((allowed) => String(allowed) === value),
  notEqual: (other) => (value) => value !== String(other),
  min: (min) => (value) => numberIn(value) >= min,
  max: (max) => (value) => numberIn(value) <= max,
  range: (range) => (value) => numberIn(value) >= range[0] && numberIn(value) <= range[1],
  minSize: (min) => (value) => value.length >= min,
  maxSize: (max) => (value) => value.length <= max,
  size: (size) => (value) => value.length >= size[0] && value.length <= size[1],
  validator: (validator) => (value) => validator(value) === true,
};

/** One check for each constraint, with the variable that it is about. */
export function compileConstraints(
  constraints: Readonly<Record<string, VariableConstraints>>,
  pattern: string,
): [variable: string, check: VariableCheck][] {
  return Object.entries(constraints).flatMap(([variable, rules]) => {
    if (Object.keys(rules).length === 0 || typeof rules !== 'object') {
      throw invalidMapping(pattern, `has no constraint in "${variable}".`, `Write ${variable}: { matches: /.../ }.`);
    }

    return Object.entries(rules).map(([name, limit]): [string, VariableCheck] => {
      if (Object.hasOwn(CHECKS, name)) return [variable, CHECKS[name as keyof Checks](limit as never)];

      const names = Object.keys(CHECKS);
      const hint = didYouMean(name, names) ?? `Use one of: ${names.join(', ')}.`;
      throw invalidMapping(pattern, `has the unknown constraint "${name}".`, hint);
    });
  });
}
