import path from 'node:path';
import { kebabCase } from '../names';
import type { SourceRoot } from './scan';
import { sourceFilesUnder } from './source-files';

/** The commands in one root's `scripts/` folder. A file or folder that starts with `_` holds shared code. */
export function scriptFilesIn(root: SourceRoot): { name: string; file: string }[] {
  const folder = path.join(root.folder, 'scripts');

  return sourceFilesUnder(folder)
    .filter((file) => !/(^|[\\/])_/.test(path.relative(folder, file)) && !root.excludes?.(file))
    .map((file) => ({ name: kebabCase(path.parse(file).name), file }));
}
