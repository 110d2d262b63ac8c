import path from 'node:path';

/** Where an application's last build is, and the file that runs it. */
export function buildFolderOf(root: string): { folder: string; server: string } {
  const folder = path.join(root, 'target', 'app');
  return { folder, server: path.join(folder, 'server.js') };
}
