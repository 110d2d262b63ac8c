import fs from 'node:fs';
import path from 'node:path';
import { listedEntries, readManifest, type Manifest } from '@sangreal/core';

/** Changes `package.json`, and keeps its indentation and line ends. */
export function editManifest(root: string, change: (manifest: Manifest) => void): void {
  const file = path.join(root, 'package.json');
  const before = fs.readFileSync(file, 'utf8');
  const manifest = readManifest(root);
  change(manifest);

  const text = `${JSON.stringify(manifest, null, /^[ \t]+(?=")/m.exec(before)?.[0] ?? 2)}\n`;
  fs.writeFileSync(file, before.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text);
}

/** Changes the list of plugins. */
export function editEntries(root: string, change: (entries: string[]) => string[]): void {
  editManifest(root, (manifest) => {
    manifest.sangreal = { ...manifest.sangreal, plugins: change(listedEntries(manifest, root)) };
  });
}
