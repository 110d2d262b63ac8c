import path from 'node:path';
import type { CommandContext } from '../frame/command-context';
import { createProject, planProject, type ProjectOptions } from './new-project';

export async function run(context: CommandContext<{ name: string | undefined }, ProjectOptions>): Promise<void> {
  const { output, templates, terminal } = context;
  const project = await planProject(context, 'application');

  await createProject(context, project, templates.renderFolder('app', project));

  const folder = path.relative(terminal.cwd, project.folder);
  output.success(`Created the application ${project.name}. To start it:`);
  if (folder) output.line(`  cd ${/\s/.test(folder) ? `"${folder}"` : folder}`);
  output.line('  sangreal run-app');
}
