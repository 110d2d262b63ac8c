import path from 'node:path';
import { kebabCase } from '@sangreal/core';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { builtInCommand, ENVIRONMENT_WORDS } from '../frame/find-command';
import { listScripts, type ScriptFile } from '../scripts/script-commands';
import { artefactFiles } from './artefact-files';
import { findClass, requireDomainClass } from './existing-classes';

type Context = CommandContext<{ name: string }>;

export function createController({ args, root, artefactName, generate }: Context): Promise<void> {
  const name = artefactName(args.name, 'Controller');
  const view = `app/views/${name.logicalName}/index.ejs`;

  return generate([
    ...artefactFiles(root, { folder: 'controllers', template: 'Controller' }, name),
    { template: 'artefacts/index.ejs.tmpl', to: view, model: name, keepExisting: true },
  ]);
}

export function createScaffoldController({ args, root, artefactName, generate }: Context): Promise<void> {
  const given = artefactName(args.name, 'Controller');
  // A shop may sell a GameController.
  const domain = findClass(root, 'domain', artefactName(args.name).className) ?? requireDomainClass(root, given);
  const name = artefactName(
    path.posix.join(given.folder || domain.folder, `${domain.className}Controller`),
    'Controller',
  );

  return generate(artefactFiles(root, { folder: 'controllers', template: 'ScaffoldController' }, name, { domain }));
}

export function createService({ args, root, artefactName, generate }: Context): Promise<void> {
  return generate(artefactFiles(root, { folder: 'services', template: 'Service' }, artefactName(args.name, 'Service')));
}

export function createTagLib({ args, root, artefactName, generate }: Context): Promise<void> {
  return generate(artefactFiles(root, { folder: 'taglib', template: 'TagLib' }, artefactName(args.name, 'TagLib')));
}

export function createFilters({ args, root, artefactName, generate }: Context): Promise<void> {
  return generate(artefactFiles(root, { folder: 'conf', template: 'Filters' }, artefactName(args.name, 'Filters')));
}

export async function createScript(context: Context): Promise<void> {
  const name = context.artefactName(context.args.name);
  const commandName = kebabCase(name.className);
  const file = `scripts/${name.path}.ts`;

  const isAnother = (script: ScriptFile): boolean =>
    script.name === commandName && !script.owner.plugin && script.file !== path.join(context.root, file);

  const reserved = builtInCommand(commandName) !== undefined || ENVIRONMENT_WORDS.includes(commandName);
  if (reserved || listScripts(context.project, context.environment).some(isAnother)) {
    throw new CliError('E_INVALID_NAME', `"sangreal ${commandName}" has a meaning already.`, {
      hint: 'Choose another name.',
    });
  }

  const model = { ...name, file, commandName };
  await context.generate([
    { template: 'artefacts/Script.ts.tmpl', to: file, model },
    { template: 'testing/Script.test.ts.tmpl', to: `test/unit/scripts/${name.path}.test.ts`, model },
  ]);
}
