import fs from 'node:fs';
import path from 'node:path';

/** Runs a source file and returns its exports. */
export type LoadModule = (file: string) => Record<string, unknown>;

// A built application and a packaged plugin hold JavaScript.
const SOURCE_EXTENSIONS = ['.ts', '.js'];
const NOT_SOURCE = /\.(d|test|spec)\.[jt]s$/;

/** Every file under a folder, in a stable order. Hidden files, such as editors' locks, are left out. */
export function filesUnder(folder: string): string[] {
  if (!fs.existsSync(folder)) return [];

  return fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !entry.name.startsWith('.') && entry.name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const file = path.join(folder, entry.name);
      const kind = entry.isSymbolicLink() ? fs.statSync(file, { throwIfNoEntry: false }) : entry;
      if (!kind) return [];
      return kind.isDirectory() ? filesUnder(file) : [file];
    });
}

export function isSourceFile(file: string): boolean {
  return SOURCE_EXTENSIONS.includes(path.extname(file)) && !NOT_SOURCE.test(file);
}

export function sourceFilesUnder(folder: string): string[] {
  const files = filesUnder(folder).filter(isSourceFile);

  // A stray run of tsc leaves a JavaScript copy beside each source.
  const present = new Set(files);
  return files.filter((file) => !file.endsWith('.js') || !present.has(`${file.slice(0, -2)}ts`));
}

/** The source file at a path that was given without its extension. */
export function sourceFile(stem: string): string | undefined {
  return SOURCE_EXTENSIONS.map((extension) => stem + extension).find((file) => fs.existsSync(file));
}
