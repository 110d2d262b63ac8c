import type { Application } from '@sangreal/core';
import { fileUnder } from '../rendering/render-file';

/** The files in `public/`: the application's, then its plugins'. It is the bean `publicFiles`. */
export class PublicFiles {
  private readonly folders: string[];
  private readonly added = new Map<string, string>();
  private readonly immutable = new Set<string>();

  /** @internal */
  constructor(application: Application) {
    // In development a folder may appear later.
    const all = application.roots.map(({ folder }) => `${folder}/public`);
    this.folders = application.environment === 'development' ? all : application.folders('public');
  }

  /**
   * Serves one more file, such as a script from a package, as if it were at this path in `public/`.
   * @param options `immutable` lets browsers keep it for a year, so its path must change whenever it does
   */
  add(urlPath: string, file: string, options: { immutable?: boolean } = {}): void {
    this.added.set(urlPath, file);
    if (options.immutable) this.immutable.add(file);
  }

  /** @internal */
  isImmutable(file: string): boolean {
    return this.immutable.has(file);
  }

  /** The file for a path inside `contextPath`. A path that ends in a slash means its `index.html`. */
  find(urlPath: string): string | undefined {
    let relative: string;
    try {
      relative = decodeURIComponent(urlPath.endsWith('/') ? `${urlPath}index.html` : urlPath);
    } catch {
      return undefined;
    }

    // Hidden files such as .env stay hidden, and this also refuses "..".
    if (/[\\\0]|\/\.(?!well-known\/)/.test(relative)) return undefined;

    for (const folder of this.folders) {
      const file = fileUnder(folder, relative);
      if (file) return file;
    }
    return this.added.get(relative);
  }
}

/** Whether the last segment has an extension. Only such a path is looked for on disk before the mappings are asked. */
export function looksLikeFile(path: string): boolean {
  return path.includes('.') && path.lastIndexOf('.') > path.lastIndexOf('/');
}
