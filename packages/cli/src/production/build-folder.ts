import fs from 'node:fs';
import path from 'node:path';
import { filesUnder } from '@sangreal/core';

export const DATABASE_FILE = /\.(db|sqlite3?)(-wal|-shm|-journal)?$/i;

/** Where an application's last build is, and the file that runs it. */
export function buildFolderOf(root: string): { folder: string; server: string } {
  const folder = path.join(root, 'target', 'app');
  return { folder, server: path.join(folder, 'server.js') };
}

/** A database in a folder that is about to be erased, other than one that a build brought and nothing has changed. */
export function databaseIn(doomed: string, root: string): string | undefined {
  const { folder, server } = buildFolderOf(root);
  const builtAt = fs.statSync(server, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const wasShipped = (file: string): boolean =>
    file.startsWith(folder + path.sep) && fs.statSync(file).mtimeMs <= builtAt;

  return filesUnder(doomed).find((file) => DATABASE_FILE.test(file) && !wasShipped(file));
}
