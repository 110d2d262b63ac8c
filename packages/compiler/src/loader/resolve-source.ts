import fs from 'node:fs';
import path from 'node:path';

/** The TypeScript or JSON file that a relative import names, if there is one. */
export function resolveSource(specifier: string, importer: string): string | undefined {
  if (!specifier.startsWith('.') && !path.isAbsolute(specifier)) return undefined;

  const stem = path.resolve(path.dirname(importer), specifier);
  const candidates = [stem, `${stem.replace(/\.js$/, '')}.ts`, path.join(stem, 'index.ts')];
  return candidates.filter(isLoaderFile).find(isFile);
}

/** Whether the loader runs this file itself. Node loads any other. */
export function isLoaderFile(file: string): boolean {
  return file.endsWith('.ts') || file.endsWith('.json');
}

function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}
