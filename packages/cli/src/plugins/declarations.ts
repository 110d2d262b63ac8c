import fs from 'node:fs';
import path from 'node:path';
import { runTsc } from '../check/typescript/run-tsc';
import { CliError } from '../frame/cli-error';

/** Type-checks a plugin's sources, and puts a `.d.ts` for each into the stage. `scratch` is an empty folder. */
export async function addDeclarations(
  root: string,
  sources: readonly string[],
  { stage, scratch }: { stage: string; scratch: string },
): Promise<void> {
  if (sources.length === 0) return;

  // A plugin that this one uses in place lies outside its folder.
  const rootDir = path.parse(root).root;
  const project = path.join(root, '.sangreal', 'tsconfig.package.json');
  const emit = { noEmit: false, declaration: true, emitDeclarationOnly: true, rootDir, outDir: scratch };

  fs.mkdirSync(path.dirname(project), { recursive: true });
  fs.writeFileSync(
    project,
    JSON.stringify({
      extends: '../tsconfig.json',
      compilerOptions: { ...emit, types: ['sangreal'], incremental: false },
      files: sources.map((file) => `../${file}`),
      include: ['types/**/*', '../src/**/*.d.ts'],
    }),
  );
  const errors = await runTsc(['--project', project], root);
  if (errors !== undefined) throw new CliError('E_TYPE_ERRORS', `The plugin has type errors:\n${errors}`);

  for (const file of sources.map((source) => source.replace(/\.ts$/, '.d.ts'))) {
    fs.copyFileSync(path.join(scratch, path.relative(rootDir, root), file), path.join(stage, file));
  }
}
