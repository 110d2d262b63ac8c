import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { artefactFiles, fileOf } from './artefact-files';
import { classModel } from './class-model';
import { parseFields, TIMESTAMPS, type Field } from './fields';

const KIND = { folder: 'domain', template: 'DomainClass' };

/** A class of one of these names would hide it from its own file, and from every file that imports it. */
const LANGUAGE_NAMES = new Set(
  `Array BigInt Boolean Buffer Date Decimal Error Function JSON Many Map Math Number Object One Promise Reflect
   RegExp Set String Symbol TypeError WeakMap`.split(/\s+/),
);

export async function run(context: CommandContext<{ name: string; fields: string[] }>): Promise<void> {
  const { args, root } = context;
  const name = context.artefactName(args.name);

  if (LANGUAGE_NAMES.has(name.className)) {
    throw new CliError('E_INVALID_NAME', `A domain class called ${name.className} would hide the built-in one.`, {
      hint: `Choose a longer name, such as Saved${name.className}.`,
    });
  }

  const self = { className: name.className, folder: name.folder, file: fileOf(KIND, name) };
  const fields = parseFields(args.fields, { root, self, isTaken });
  const model = classModel(name.className, fields, ['Domain', ...fields.flatMap(importsOf)]);

  // What a test must supply for the object to be valid.
  const required = fields.filter((field) => !field.optional && !TIMESTAMPS.includes(field.name));
  await context.generate(artefactFiles(root, KIND, name, { ...model, required }));
}

// An object that can exist without the other is not owned by it, and so is not deleted with it.
function importsOf({ target, optional }: Field): string[] {
  return target ? [optional ? 'Reference' : 'BelongsTo', 'type One'] : ['Property'];
}

function isTaken(name: string): boolean {
  const { Domain } = require('@sangreal/orm') as typeof import('@sangreal/orm');
  return ['id', 'version', 'log', 'then'].includes(name) || name in Domain.prototype;
}
