import path from 'node:path';
import { inspect } from 'node:util';
import { SangrealError } from '@sangreal/core';

/** The full name of a view, such as `/album/show`. A name with no leading slash starts in `folder`. */
export function viewName(name: string, folder = '/'): string {
  checkIsText(name);
  const joined = name.startsWith('/') ? name : path.posix.join('.', folder, name);
  if (!/^[^/]|\/[./]|\.ejs$|[\\\0]/.test(joined)) return joined;

  const normal = path.posix.join('.', joined).replace(/\.ejs$/, '');
  if (normal === '..' || normal.startsWith('../') || /[\\\0]/.test(normal)) {
    throw new SangrealError('E_INVALID_VIEW_NAME', `${JSON.stringify(name)} is not the name of a view.`, {
      hint: 'A name has forward slashes, and stays inside app/views.',
    });
  }
  return `/${normal}`;
}

/** The view that holds a template: `row` in `/album` is `/album/_row`. */
export function templateName(name: string, folder?: string): string {
  const full = viewName(name, folder);
  const base = full.lastIndexOf('/') + 1;
  return full[base] === '_' ? full : `${full.slice(0, base)}_${full.slice(base)}`;
}

/** `main` is `/layouts/main`. */
export function layoutName(name: string): string {
  checkIsText(name);
  return viewName(name.startsWith('/') ? name : `/layouts/${name}`);
}

export function folderOf(name: string): string {
  return name.slice(0, name.lastIndexOf('/')) || '/';
}

function checkIsText(name: unknown): void {
  if (typeof name === 'string' && name !== '') return;
  throw new SangrealError('E_INVALID_VIEW_NAME', `The name of a view, template or layout cannot be ${inspect(name)}.`);
}
