import path from 'node:path';
import { camelCase, frameworkRoot, kebabCase, pascalCase, readManifest, type Manifest } from '@sangreal/core';
import { createApplication } from '@sangreal/runtime';
import { createProject, planProject, type NewProject, type ProjectOptions } from '../create-app/new-project';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import type { PlannedFile } from '../generator/write-files';

// A plugin is never deployed by itself.
const FOR_DEPLOYING = /^(Dockerfile|\.dockerignore)$/;

export async function run(context: CommandContext<{ name: string | undefined }, ProjectOptions>): Promise<void> {
  const { output, templates, terminal } = context;
  const project = await planProject(context, 'plugin');
  const names = namesOf(project);

  // A plugin is an application with a descriptor.
  const files = new Map<string, PlannedFile>();
  for (const file of templates.renderFolder('app', project)) files.set(file.to, adapt(file, project));
  for (const { to, content } of templates.renderFolder('plugin', { ...project, ...names })) {
    const named = to.replace('Descriptor', names.className);
    files.set(named, { to: named, content });
  }
  await createProject(
    context,
    project,
    [...files.values()].filter(({ to }) => !FOR_DEPLOYING.test(to)),
  );

  const folder = path.relative(terminal.cwd, project.folder);
  output.success(`Created the plugin ${names.pluginName}. Its descriptor is ${names.className}.ts. To run it alone:`);
  if (folder) output.line(`  cd ${/\s/.test(folder) ? `"${folder}"` : folder}`);
  output.line('  sangreal run-app');
}

/** The packages `notes`, `notes-plugin` and `sangreal-notes` all hold the plugin `notes`. */
function namesOf({ name }: NewProject): { pluginName: string; className: string; section: string } {
  const stem = pascalCase(name.replace(/^sangreal-(plugin-)?|-plugin$/g, ''));
  const pluginName = kebabCase(stem);
  const refuse = (hint: string): CliError =>
    new CliError('E_INVALID_NAME', `"${name}" cannot be the name of the plugin.`, { hint });

  if (!/^[A-Z]/.test(stem)) throw refuse('Start it with a letter.');
  if (createApplication().plugins.has(pluginName)) throw refuse(`"${pluginName}" is a part of Sangreal.`);
  return { pluginName, className: `${stem}Plugin`, section: camelCase(stem) };
}

function adapt({ to, content }: PlannedFile, project: NewProject): PlannedFile {
  if (to === 'package.json') return { to, content: manifestOf(JSON.parse(String(content)) as Manifest, project) };
  if (to === 'tsconfig.json') return { to, content: String(content).replace('"include": [', '$&"*.ts", ') };
  return { to, content: to === '.gitignore' ? `${content}/*.tgz\n` : content };
}

function manifestOf(application: Manifest, { title }: NewProject): string {
  const { name, version, private: _private, dependencies, devDependencies, ...rest } = application;
  const manifest = {
    name,
    version,
    description: `${title} for Sangreal applications`,
    keywords: ['sangreal-plugin'],
    ...rest,
    // The host brings Sangreal. As an optional peer, npm never asks a registry for it.
    peerDependencies: { sangreal: `>=${readManifest(frameworkRoot()).version}` },
    peerDependenciesMeta: { sangreal: { optional: true } },
    devDependencies: { ...devDependencies, ...dependencies },
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}
