import type { ArtefactName, GeneratedFile } from '@sangreal/runtime';
import { CliError } from '../frame/cli-error';
import { importPath } from '../generator/templates';
import { findClass } from './existing-classes';

export interface ArtefactKind {
  /** Its folder under `app/`. */
  readonly folder: string;
  /** The name of its templates in `artefacts/` and `testing/`. */
  readonly template: string;
}

export function fileOf({ folder }: ArtefactKind, name: ArtefactName): string {
  return `app/${folder}/${name.path}.ts`;
}

export function testFileOf(name: ArtefactName): string {
  return `test/unit/${name.path}.test.ts`;
}

/**
 * A class and its test. Both templates get the name's forms, the model, and `importOf(file)`,
 * which gives the import path of a file of the application; `file` is the class's own.
 */
export function artefactFiles(
  root: string,
  kind: ArtefactKind,
  name: ArtefactName,
  model: object = {},
): GeneratedFile[] {
  const file = fileOf(kind, name);

  // Conventions ignore the sub-folder, so a second class of this name would stop the boot.
  const other = findClass(root, kind.folder, name.className);
  if (other && other.file !== file) {
    throw new CliError('E_FILE_EXISTS', `${other.file} already exists.`, {
      hint: 'Two classes cannot share a name, even in different folders.',
    });
  }

  return [
    { template: `artefacts/${kind.template}.ts.tmpl`, to: file },
    { template: `testing/${kind.template}.test.ts.tmpl`, to: testFileOf(name) },
  ].map((planned) => ({
    ...planned,
    model: { ...name, file, importOf: (target: string) => importPath(planned.to, target), ...model },
  }));
}
