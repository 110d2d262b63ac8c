import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { frameworkRoot } from '@sangreal/core';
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
  await runTypeScript(['--project', project, '--pretty', 'false'], root);

  for (const file of sources.map((source) => source.replace(/\.ts$/, '.d.ts'))) {
    fs.copyFileSync(path.join(scratch, path.relative(rootDir, root), file), path.join(stage, file));
  }
}

function runTypeScript(args: readonly string[], cwd: string): Promise<void> {
  const manifest = createRequire(path.join(frameworkRoot(), 'package.json')).resolve('typescript-native/package.json');
  const program = path.join(path.dirname(manifest), 'bin', 'tsc');

  return new Promise((resolve, reject) => {
    execFile(process.execPath, [program, ...args], { cwd }, (error, stdout, stderr) => {
      if (!error) return resolve();
      reject(
        new CliError('E_TYPE_ERRORS', `The plugin has type errors:\n${(stdout + stderr).trimEnd() || error.message}`),
      );
    });
  });
}
