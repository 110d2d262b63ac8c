import { Selection } from '../selection';

/** Jest's `filter`: which files run. Watch mode asks again each time, so a new file joins in. */
function filter(files: string[]): { filtered: string[] } {
  const selection = Selection.inherited();
  return { filtered: files.filter((file) => selection.takes(file)) };
}

export = filter;
