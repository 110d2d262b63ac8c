import { parseArgs, type ParseArgsConfig } from 'node:util';
import { kebabCase, messageOf, SangrealError } from '@sangreal/core';
import type { ScriptOption, ScriptUsage } from '../scripts/script';
import type { Output } from '../scripts/script-context';

/** Reads a command's arguments and options as the command line does, but with Node's own parser. */
export function parseUsage(name: string, usage: ScriptUsage, argv: string[]): { args: object; options: object } {
  const refuse = (problem: string): never => {
    throw new SangrealError('E_USAGE', problem, { hint: `See "node server.js help ${name}".` });
  };

  const specs = Object.entries(usage.options ?? {});
  const flags: ParseArgsConfig['options'] = {};
  for (const [key, spec] of specs) {
    const { type = 'boolean', short } = spec;
    const takes = type === 'boolean' ? 'boolean' : 'string';
    flags[flagOf(key, spec)] = { type: takes, multiple: type === 'list', ...(short && { short }) };
  }

  let parsed: { values: Record<string, unknown>; positionals: string[] };
  try {
    parsed = parseArgs({ args: argv, options: flags, allowPositionals: true });
  } catch (error) {
    return refuse(`${messageOf(error).split('. ')[0]}.`);
  }

  const options = specs.map(([key, spec]) => {
    const given = parsed.values[flagOf(key, spec)];
    if (given === undefined)
      return [key, spec.default ?? { boolean: false, list: [] }[spec.type ?? ('boolean' as string)]];
    if (spec.type !== 'number') return [key, spec.default === true ? false : given];
    return [
      key,
      /^-?\d+(\.\d+)?$/.test(given as string) ? Number(given) : refuse(`--${kebabCase(key)} takes a number.`),
    ];
  });

  const rest = parsed.positionals;
  const args = Object.entries(usage.arguments ?? {}).map(([key, { description, optional, many }]) => {
    if (rest.length === 0 && !optional) refuse(`The argument "${kebabCase(key)}" is missing: ${description}.`);
    return [key, many ? rest.splice(0) : rest.shift()];
  });
  if (rest.length > 0) refuse(`${name} did not expect "${rest.join(' ')}".`);

  return { args: Object.fromEntries(args) as object, options: Object.fromEntries(options) as object };
}

export function describeUsage(name: string, usage: ScriptUsage, output: Output): void {
  const args = Object.entries(usage.arguments ?? {}).map(([key, { description }]) => [kebabCase(key), description]);
  const options = Object.entries(usage.options ?? {}).map(([key, spec]) => [
    `--${flagOf(key, spec)}`,
    spec.description,
  ]);

  output.line(['node server.js', name, ...args.map(([key]) => key)].join(' '));
  output.line(usage.description);
  output.table([...args, ...options]);
  if (usage.help) output.line(usage.help.trim());
}

function flagOf(key: string, spec: ScriptOption): string {
  return (spec.default === true ? 'no-' : '') + kebabCase(key);
}
