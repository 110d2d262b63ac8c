import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import type { Plugin } from 'esbuild';

const MARKS: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be' };

/** esbuild takes every file for UTF-8, and would garble any other in silence. */
export const SOURCE_ENCODINGS: Plugin = {
  name: 'source-encodings',
  setup(build) {
    build.onLoad({ filter: /\.(css|json|[cm]?[jt]sx?)$/, namespace: 'file' }, ({ path: file }) => {
      if (file.includes('node_modules')) return undefined;

      const bytes = fs.readFileSync(file);
      const encoding = MARKS[bytes.toString('hex', 0, 2)];
      if (encoding) return { contents: new TextDecoder(encoding).decode(bytes), loader: 'default' };
      return isUtf8(bytes) ? undefined : { errors: [{ text: `${file} is not UTF-8. Save it as that.` }] };
    });
  },
};
