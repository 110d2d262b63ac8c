import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { sourceFilesUnder } from '@sangreal/core';

let ofCompiler: string | undefined;

export function hashOf(...parts: string[]): string {
  return createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 32);
}

/** Changes whenever a file's compiled form could: with its text, or with the compiler. */
export function fingerprint(source: string, file: string): string {
  ofCompiler ??= hashOf(
    (require('@swc/core/package.json') as { version: string }).version,
    ...[require.resolve('./compile'), ...sourceFilesUnder(path.join(__dirname, 'reflection'))].map((own) =>
      fs.readFileSync(own, 'utf8'),
    ),
  );
  return hashOf(ofCompiler, file, source);
}
