import { indexSources } from '@sangreal/compiler';
import type { CommandContext } from '../frame/command-context';
import { locateQuietly } from '../plugins/link-plugins';
import { Catalogue } from './catalogue';
import { problemFromError } from './error-problems';
import { Problems } from './problems';
import { checkReferences } from './sources/check-references';
import { readSources } from './sources/read-sources';
import { CheckProject } from './typescript/check-project';
import { checkViews } from './views/check-views';

export async function run(context: CommandContext): Promise<number> {
  const { root, output, terminal } = context;
  const problems = new Problems();
  const index = indexSources(root, locateQuietly(root));
  const project = new CheckProject(index, problems);
  const sources = readSources(index);

  // Only the application itself knows the beans, tags and actions that its plugins add.
  const failures: unknown[] = [];
  const catalogue = await Catalogue.load(context, failures);
  if (catalogue) {
    checkReferences(sources, catalogue, problems);
    checkViews({ index, sources, catalogue, project, problems });
  }

  await project.check();
  for (const failure of failures) problems.addUnlessKnown(problemFromError(failure, index));

  problems.print(output, terminal.cwd);
  if (!catalogue) output.line('The application does not load, so its views were not checked.');
  return problems.errorCount > 0 ? 1 : 0;
}
