import fs from 'node:fs';
import path from 'node:path';

export const TEST = /\.(test|spec)\.[jt]s$/;
/** TypeScript in these is data: a generator's template, or a script for the browser. */
export const COPIED = /^(public|src\/templates)\/|\.d\.ts$/;
/** A dependency that is a path on this machine. */
export const LOCAL = /^(file:|link:|workspace:|\.{0,2}\/)/;

/** The existing files that compiled code imports by path. Paths start at `folder`, and have forward slashes. */
export function relativeImports(file: string, code: string, folder: string): string[] {
  return importsOf(code).flatMap((specifier) => {
    if (!specifier.startsWith('.')) return [];

    const stem = path.posix.join(path.posix.dirname(file), specifier).replace(/\.js$/, '');
    const target = ['.ts', '.js', '', '.json', '/index.ts', '/index.js']
      .map((ending) => path.posix.normalize(stem + ending))
      .find((candidate) => isFile(path.join(folder, candidate)));
    return target ?? [];
  });
}

export function importsOf(code: string): string[] {
  return [...code.matchAll(/\brequire\(["']([^"']+)["']\)/g)].map(([, specifier = '']) => specifier);
}

/** A source map that names no folder of this machine. */
export function portableMap(map: string, file: string): string {
  return JSON.stringify({ ...(JSON.parse(map) as object), sources: [path.posix.basename(file)] });
}

function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}
