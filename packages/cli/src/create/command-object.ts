import type { CommandContext } from '../frame/command-context';
import { artefactFiles } from './artefact-files';
import { classModel } from './class-model';
import { parseFields } from './fields';

const KIND = { folder: 'controllers', template: 'Command' };

export async function run(context: CommandContext<{ name: string; fields: string[] }>): Promise<void> {
  const { args, root } = context;
  const name = context.artefactName(args.name, 'Command');

  // A command with no field would bind nothing, so it starts with one to rename.
  const fields = parseFields(args.fields.length > 0 ? args.fields : ['name'], { root, isTaken });
  const model = classModel(name.className, fields, ['Command', 'Property']);

  const required = fields.filter((field) => !field.optional);
  await context.generate(artefactFiles(root, KIND, name, { ...model, required }));
}

function isTaken(name: string): boolean {
  const { Command } = require('@sangreal/validation') as typeof import('@sangreal/validation');
  return name === 'then' || name in Command.prototype;
}
