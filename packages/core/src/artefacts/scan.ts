import path from 'node:path';
import { isClass, isSubclass, type Class } from '../class';
import { SangrealError } from '../errors/sangreal-error';
import { classInfo } from '../reflection/reflect';
import { describeArtefact, type Artefact, type ArtefactType } from './artefact';
import { sourceFilesUnder, type LoadModule } from './source-files';

/** The folder of the application, or of one of its plugins. */
export interface SourceRoot {
  readonly folder: string;
  readonly plugin: string | undefined;
  /** Whether a file is only for running the plugin alone. */
  readonly excludes?: (file: string) => boolean;
}

/** Finds the artefacts of one type under one root. Other files there, such as enums and commands, are allowed. */
export function scanArtefacts(type: ArtefactType, root: SourceRoot, load: LoadModule): Artefact<unknown>[] {
  const files = sourceFilesUnder(path.join(root.folder, 'app', type.folder)).filter((file) => !root.excludes?.(file));
  const artefacts = files.flatMap((file) => readArtefact(type, root, file, load) ?? []);

  if (!type.defaultExport) {
    const found = new Set(artefacts.map((artefact) => artefact.value));
    for (const file of files) refuseMisnamedClasses(type, root, file, load(file), found);
  }
  return artefacts;
}

/** The artefact that one file defines, if any. */
export function readArtefact(
  type: ArtefactType,
  root: SourceRoot,
  file: string,
  load: LoadModule,
): Artefact<unknown> | undefined {
  const { name } = path.parse(file);
  if (!name.endsWith(type.suffix) || root.excludes?.(file)) return undefined;

  const exports = load(file);
  const origin = { name, file, plugin: root.plugin };

  if (type.defaultExport) {
    if (exports.default !== undefined) return describeArtefact(type, exports.default, origin);
    throw mismatch(root, file, 'has no default export.', 'Write "export default" before its definition.');
  }

  const value = exports[name] ?? classesIn(exports).find((candidate) => candidate.name === name);
  if (isClass(value) && (!type.base || isSubclass(value, type.base))) {
    return classInfo(value)?.abstract ? undefined : describeArtefact(type, value, origin);
  }

  // With no suffix to go by, a file that defines something else is a helper.
  if (!type.suffix) return undefined;

  if (isClass(value)) {
    const base = type.base?.name ?? '';
    throw mismatch(root, file, `exports ${name}, which does not extend ${base}.`, `Add "extends ${base}".`);
  }

  const other = classesIn(exports)[0]?.name;
  throw other
    ? mismatch(root, file, `exports the class ${other}, not ${name}.`, 'Give the file and the class the same name.')
    : mismatch(root, file, 'exports no class.', `Write "export class ${name}".`);
}

// Without this, a class in a wrongly named file would be ignored in silence.
export function refuseMisnamedClasses(
  type: ArtefactType,
  root: SourceRoot,
  file: string,
  exports: Record<string, unknown>,
  found: ReadonlySet<unknown>,
): void {
  for (const candidate of classesIn(exports)) {
    if (found.has(candidate) || classInfo(candidate)?.abstract) continue;
    if (type.base ? !isSubclass(candidate, type.base) : !candidate.name.endsWith(type.suffix)) continue;

    const name = candidate.name.endsWith(type.suffix) ? candidate.name : candidate.name + type.suffix;
    throw mismatch(
      root,
      file,
      `exports the class ${candidate.name}.`,
      `A ${type.name} has a file of its own name: put "export class ${name}" in ${name}.ts, or make it abstract.`,
    );
  }
}

function classesIn(exports: Record<string, unknown>): Class[] {
  return Object.values(exports).filter(
    (value): value is Class => isClass(value) && Function.prototype.toString.call(value).startsWith('class'),
  );
}

function mismatch(root: SourceRoot, file: string, problem: string, hint: string): SangrealError {
  const where = path.relative(root.folder, file) + (root.plugin ? ` of the plugin "${root.plugin}"` : '');
  return new SangrealError('E_ARTEFACT_MISMATCH', `${where} ${problem}`, { hint });
}
