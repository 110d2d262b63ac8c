import { locateQuietly } from '../plugins/link-plugins';

/** Generates the types of the application's conventions. It reads syntax only, and runs none of its code. */
export function refreshTypes({ root }: { root: string }): void {
  const { generateTypes, indexSources } = require('@sangreal/compiler') as typeof import('@sangreal/compiler');
  const grammar = (): typeof import('./finder-grammar').FINDER_GRAMMAR =>
    (require('./finder-grammar') as typeof import('./finder-grammar')).FINDER_GRAMMAR;

  try {
    generateTypes(indexSources(root, locateQuietly(root)), grammar);
  } catch (error) {
    // An application in a read-only folder still runs, and so does one whose files are moving just now.
    if (!['EACCES', 'EPERM', 'EROFS', 'ENOENT'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}
