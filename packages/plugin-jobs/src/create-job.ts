import fs from 'node:fs';
import path from 'node:path';
import { defineScript, type Script } from '@sangreal/runtime';

export const createJob = defineScript({
  description: 'Creates a job and its test',
  arguments: { name: { description: "the job's name, such as Cleanup or shop/Cleanup" } },
  options: { force: { description: 'replace existing files', short: 'f' } },
  async run({ args, root, artefactName, generate, fail }) {
    const name = artefactName(args.name, 'Job');
    const file = `app/jobs/${name.path}.ts`;
    const test = `test/unit/${name.path}.test.ts`;

    // Conventions ignore the sub-folder, so a second class of this name would stop the boot.
    const other = jobFiles(root).find((each) => each !== file && each.endsWith(`/${name.className}.ts`));
    if (other) fail(`${other} already exists. Two jobs cannot share a name, even in different folders.`);

    const model = { ...name, importPath: path.posix.relative(path.posix.dirname(test), `app/jobs/${name.path}`) };
    await generate([
      { template: 'jobs/Job.ts.tmpl', to: file, model },
      { template: 'jobs/Job.test.ts.tmpl', to: test, model },
    ]);
  },
}) as unknown as Script;

function jobFiles(root: string): string[] {
  const folder = path.join(root, 'app', 'jobs');
  const files = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  return files.map((file) => `app/jobs/${file.replaceAll(path.sep, '/')}`);
}
