import fs from 'node:fs';
import path from 'node:path';
import type { Application } from '@sangreal/runtime';
import type { Plugin } from 'esbuild';
import { isExternal } from '../modules/definition';
import { publicFile } from '../modules/source-files';

/** Makes each file that a stylesheet names, of any type, a fingerprinted file beside the bundle. */
export function stylesheetUrls(application: Application): Plugin {
  return {
    name: 'stylesheet-urls',
    setup(build) {
      const assets = new Set<string>();

      build.onResolve({ filter: /./ }, ({ kind, path: url, resolveDir }) => {
        const isAsset = kind === 'url-token';
        if (!isAsset && !(kind === 'import-rule' && url.startsWith('/'))) return undefined;
        if (isExternal(url) || url.startsWith('#')) return { external: true };

        const [, name = '', suffix = ''] = /^([^?#]*)(.*)$/s.exec(url) ?? [];
        const relative = decodeURIComponent(name);
        const file = name.startsWith('/') ? publicFile(application, relative) : path.resolve(resolveDir, relative);
        if (!file || !fs.existsSync(file)) return { errors: [{ text: `There is no file "${name}".` }] };

        if (isAsset) assets.add(file);
        return { path: file, suffix };
      });

      build.onLoad({ filter: /./ }, ({ path: file }) =>
        assets.has(file) ? { contents: fs.readFileSync(file), loader: 'file' } : undefined,
      );
    },
  };
}
