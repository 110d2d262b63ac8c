import fs from 'node:fs';
import path from 'node:path';

// In these files, a line with a mistake ends in a comment such as "error: a part of the message".
const MARK = /(?:\/\/|<%#) (error|warning): (.*?)(?: %>)?$/;

export type Files = Record<string, string>;

/** Reads bundles in which each file follows a line "=== path". */
export function readBundles(...names: string[]): Files {
  const text = names.map((name) => fs.readFileSync(path.join(__dirname, name), 'utf8')).join('');
  const parts = text.replaceAll('\r\n', '\n').split(/^=== (.+)\n/m);
  return Object.fromEntries(parts.flatMap((part, index) => (index % 2 === 1 ? [[part, parts[index + 1]]] : [])));
}

export function marksIn(files: Files): { place: string; kind: string; text: string }[] {
  return Object.entries(files).flatMap(([file, source]) =>
    source.split('\n').flatMap((line, index) => {
      const [, kind, text] = MARK.exec(line) ?? [];
      return kind ? { place: `${file}:${index + 1}`, kind, text } : [];
    }),
  );
}

export function withoutMistakes(files: Files): Files {
  const mend = (source: string) => source.replace(new RegExp(`^.*${MARK.source}`, 'gm'), '');
  return Object.fromEntries(Object.entries(files).map(([file, source]) => [file, mend(source)]));
}
