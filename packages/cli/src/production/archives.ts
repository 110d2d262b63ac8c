import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import * as tar from 'tar';

/** Packs what a folder holds under one top folder, which for an npm package is `package`. */
export function packFolder(folder: string, file: string, top = 'package'): string {
  tar.create({ file, cwd: folder, prefix: top, gzip: true, portable: true, sync: true }, fs.readdirSync(folder));
  return file;
}

/**
 * Copies a package's tarball into a build, and returns its path there. The name follows the content,
 * because npm keeps an installed package whose path and version are unchanged.
 */
export function vendor(tarball: string, stage: string): string {
  const bytes = fs.readFileSync(tarball);
  const hash = createHash('sha256').update(bytes).digest('hex').slice(0, 8);
  const file = `vendor/${path.parse(tarball).name}-${hash}.tgz`;

  fs.mkdirSync(path.join(stage, 'vendor'), { recursive: true });
  fs.writeFileSync(path.join(stage, file), bytes);
  return file;
}
