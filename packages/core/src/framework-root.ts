import path from 'node:path';
import { SangrealError } from './errors/sangreal-error';
import { readManifest } from './manifest';

let found: string | undefined;

/** The folder of the running `sangreal` package: a checkout, or an installed copy. */
export function frameworkRoot(): string {
  return (found ??= search(__dirname));
}

function search(folder: string): string {
  if (readManifest(folder).name === 'sangreal') return folder;
  if (path.dirname(folder) !== folder) return search(path.dirname(folder));

  throw new SangrealError('E_BROKEN_INSTALL', 'The sangreal package is incomplete.', { hint: 'Install it again.' });
}
