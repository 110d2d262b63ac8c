import path from 'node:path';
import type { ModuleLoader } from '@sangreal/compiler';
import { listenersOf, type Application } from '@sangreal/core';
import { locateQuietly } from '../plugins/link-plugins';
import type { Depth } from './file-watcher';

// Scripts and tests are not reloaded, but the generated types follow them.
const SOURCE_FOLDERS = ['app', 'src', 'public', 'scripts', 'test'];

const VARIABLES = /^\.env($|\.)/;
const ASSEMBLY = /^package\.json$|^\p{Lu}[\p{L}\p{N}_]*Plugin\.[jt]s$/u;
const SOURCE = /\.(ts|c?js|ejs|properties)$/;
const PAGE_PART = /\.(css|m?js|html|svg)$/;

/** Knows which files make up an application, and what part each one plays. */
export class WatchList {
  /** The application's folder, and those of the plugins that it uses in place. */
  private readonly roots: Set<string>;
  /** The files that `configLocations` and `SANGREAL_CONFIG` name. */
  private externalSettings: readonly string[] = [];
  private filesSeen = 0;

  constructor(
    root: string,
    private readonly loader: ModuleLoader,
  ) {
    this.roots = new Set([root]);
  }

  /** The folders of the sources, of each file that was imported from elsewhere, and of what plugins watch. */
  folders(application: Application | undefined): Map<string, Depth> {
    const [own = ''] = this.roots;
    for (const { kind, folder } of locateQuietly(own)) {
      const isLinked = kind === 'package' && !isInstalled(folder);
      if (kind === 'folder' || isLinked) this.roots.add(folder);
    }

    const globs = application?.plugins.all.flatMap(({ watchedResources = [] }) => watchedResources) ?? [];
    const names = new Set([...SOURCE_FOLDERS, ...globs.flatMap(topFolderOf)]);
    const folders = new Map<string, Depth>();

    for (const root of this.roots) {
      folders.set(root, 'shallow');
      for (const name of names) folders.set(path.join(root, name), 'deep');
    }

    this.externalSettings = application?.configFiles ?? [];
    for (const file of [...this.loader.files, ...this.externalSettings]) {
      if (!folders.has(path.dirname(file)) && !isInstalled(file)) folders.set(path.dirname(file), 'shallow');
    }

    // Named one by one, they are watched even when they are hidden.
    for (const file of this.externalSettings) folders.set(file, 'shallow');

    this.filesSeen = this.loader.files.size;
    return folders;
  }

  /** Whether more files have been imported since `folders` was last asked. */
  get hasGrown(): boolean {
    return this.loader.files.size > this.filesSeen;
  }

  /** False for what an application writes while it runs, such as its database, logs and uploads. */
  matters(file: string, application: Application | undefined): boolean {
    if (SOURCE.test(file) || this.loader.files.has(file) || this.needsBoot(file) || this.isPagePart(file)) return true;
    return application !== undefined && listenersOf(application, file).length > 0;
  }

  /** Whether the file is read at the boot, whether or not anything imports it. */
  needsBoot(file: string): boolean {
    if (this.holdsSettings(file) || (SOURCE.test(file) && this.isIn('app/migrations', file))) return true;
    return this.roots.has(path.dirname(file)) && ASSEMBLY.test(path.basename(file));
  }

  /** `.env` and external files. The application knows those in `app/conf` by itself. */
  holdsSettings(file: string): boolean {
    return this.holdsVariables(file) || this.externalSettings.includes(file);
  }

  holdsVariables(file: string): boolean {
    return this.roots.has(path.dirname(file)) && VARIABLES.test(path.basename(file));
  }

  /** A file in `public/` that an open page may be using. */
  isPagePart(file: string): boolean {
    return PAGE_PART.test(file) && this.isIn('public', file);
  }

  /** Whether the running server has no use for the file, unless something imports it. */
  isForCommands(file: string): boolean {
    return this.isIn('test', file) || this.isIn('scripts', file);
  }

  private isIn(folder: string, file: string): boolean {
    return [...this.roots].some((root) => file.startsWith(path.join(root, folder, path.sep)));
  }
}

/** `data` for `data/*.csv`, the root itself for a pattern that can be in any folder, nothing for `*.csv`. */
function topFolderOf(glob: string): string[] {
  const [first = '', ...rest] = glob.replace(/^\.\//, '').split('/');
  if (first.startsWith('!') || (rest.length === 0 && first !== '**')) return [];
  return [/[*?{[(]/.test(first) ? '.' : first];
}

function isInstalled(file: string): boolean {
  return file.split(path.sep).includes('node_modules');
}
