import fs from 'node:fs';
import path from 'node:path';
import { findDescriptor, firstPartyNames, isFolderEntry, type Manifest } from '@sangreal/core';
import { CliError } from '../frame/cli-error';

/** What the argument of `install-plugin` names. */
export type PluginRequest =
  | { readonly kind: 'first-party'; readonly name: string }
  | { readonly kind: 'folder'; readonly folder: string }
  | { readonly kind: 'tarball'; readonly file: string }
  | { readonly kind: 'npm'; readonly spec: string };

const TARBALL = /\.(tgz|tar\.gz|tar)$/i;
const PACKAGE_NAME = /^(@[\w][\w.-]*\/)?[\w][\w.-]*$/;

export function readRequest(text: string, cwd: string): PluginRequest {
  if (firstPartyNames().includes(text)) return { kind: 'first-party', name: text };
  if (/^(-|$|@sangreal\/|sangreal($|[@/]))/.test(text)) {
    throw new CliError('E_NOT_A_PLUGIN', `"${text}" is not the name of a plugin.`, {
      hint: `Those that come with Sangreal are ${firstPartyNames().join(', ')}.`,
    });
  }

  const local = text.replace(/^file:/, '');
  const file = path.resolve(cwd, local);
  const found = fs.statSync(file, { throwIfNoEntry: false });
  const isPath = isFolderEntry(local) || local !== text || (TARBALL.test(text) && !text.includes('://'));

  if (found?.isDirectory() && (isPath || findDescriptor(file)))
    return { kind: 'folder', folder: fs.realpathSync(file) };
  if (found?.isFile() && TARBALL.test(file)) return { kind: 'tarball', file };
  if (!isPath && !(found && /[\\/]/.test(text))) return { kind: 'npm', spec: text };

  if (!found) throw new CliError('E_PLUGIN_NOT_FOUND', `There is no file or folder ${text}.`);
  throw new CliError('E_NOT_A_PLUGIN', `${text} is neither a plugin's folder nor a tarball.`);
}

/** Whether a name is safe as a folder under `node_modules`. */
export function isPackageName(name: unknown): name is string {
  return typeof name === 'string' && PACKAGE_NAME.test(name) && name !== 'sangreal';
}

/** As `npm pack` names it. */
export function tarballName({ name = '', version = '' }: Manifest): string {
  return `${name.replace('@', '').replace('/', '-')}-${version.replace(/[^\w.+-]/g, '')}.tgz`;
}
