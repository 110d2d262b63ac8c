import path from 'node:path';

/** Whether a file matches one of the globs, which start from the folder. */
export function matchesGlobs(globs: readonly string[] | undefined, folder: string, file: string): boolean {
  if (!globs?.length) return false;

  const picomatch = require('picomatch') as typeof import('picomatch');
  return picomatch.isMatch(relativePath(folder, file), [...globs]);
}

/** With forward slashes on every system. */
export function relativePath(folder: string, file: string): string {
  return path.relative(folder, file).replaceAll(path.sep, '/');
}
