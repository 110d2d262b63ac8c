import fs from 'node:fs';
import path from 'node:path';
import type { FileReport } from './reports';
import { literal, takesName, type Rule, type Selection } from './selection';

/** A test that failed; without a name, a file that could not run. */
interface Failure {
  readonly file: string;
  readonly name?: string | undefined;
}

function fileIn(root: string): string {
  return path.join(root, '.sangreal', 'test-failures.json');
}

export function saveFailures(root: string, reports: readonly FileReport[]): void {
  const failures = reports.flatMap(({ file, tests }): Failure[] =>
    tests.flatMap(({ name, status }) => (status === 'failed' ? { file, name } : status === 'error' ? { file } : [])),
  );

  fs.mkdirSync(path.dirname(fileIn(root)), { recursive: true });
  fs.writeFileSync(fileIn(root), JSON.stringify(failures));
}

/** Rules for those of the last run's failures that are in a selection. There are none before the first run. */
export function rulesForFailures(selection: Selection): Rule[] | undefined {
  const { root } = selection;
  if (!fs.existsSync(fileIn(root))) return undefined;

  return (JSON.parse(fs.readFileSync(fileIn(root), 'utf8')) as Failure[])
    .filter(({ file }) => selection.takes(file) && fs.existsSync(path.join(root, file)))
    .filter(({ file, name }) => name === undefined || takesName(selection.namesIn(file), name))
    .map(({ file, name }) => ({ pattern: name, file: `^${literal(file)}$`, name: name && `^${literal(name)}$` }));
}
