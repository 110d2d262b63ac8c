import path from 'node:path';
import type { Application, PublicFiles } from '@sangreal/runtime';
import type { Module, Resource } from '../modules/definition';

/** The folder of the bundles, as a browser sees it. It is flat, so that they refer to each other by name alone. */
export const SERVED_AT = '/_resources';

/** One element of a page. Its `url` is the name of a bundle, or a whole URL. */
export type Element = Omit<Required<Resource>, 'classic'>;

/** Where the tags get a module's elements: the bean `resourceBundles`. */
export interface Bundles {
  /** By the time that they are returned, their files are being served. */
  elementsOf(module: Module): readonly Element[] | Promise<readonly Element[]>;
}

export function serve({ beans }: Application, folder: string, names: Iterable<string>): void {
  const files = beans.get<PublicFiles>('publicFiles');
  for (const name of names) files.add(`${SERVED_AT}/${name}`, path.join(folder, name), { immutable: true });
}
