import fs from 'node:fs';
import { REFLECTION_KEY } from '@sangreal/core';
import { compile, type CompileOptions } from './compile';
import { CompileError } from './compile-error';
import { fingerprint, hashOf } from './fingerprint';

interface Transformer {
  process(source: string, file: string): { code: string; map: object };
  getCacheKey(source: string, file: string, context: { instrument: boolean }): string;
}

/** The starts of what the user did not write: a class's description, a lazy import, and the getters of exports. */
const GENERATED = [
  String.raw` +Reflect\.defineMetadata\?\.\("${REFLECTION_KEY}"`,
  String.raw`function _\w+\(\) \{\n +const data = `,
  String.raw`(?:Object\.defineProperty|_export)\(exports, `,
];

// A comment at the end of the line before moves nothing that the source map knows.
const BEFORE_GENERATED = new RegExp(`(?=\\n(?:${GENERATED.join('|')}))`, 'g');

/** Lets Jest compile TypeScript exactly as `run-app` does. */
export function createTransformer(options: CompileOptions = {}): Transformer {
  const ownCode = hashOf(fs.readFileSync(__filename, 'utf8'));

  return {
    process(source, file) {
      try {
        const { code, map } = compile(source, file, { ...options, jest: true });

        // Coverage silently ignores a map that is text, and then reports the lines of the compiled code.
        return { code: code.replace(BEFORE_GENERATED, '/* istanbul ignore next */'), map: JSON.parse(map) as object };
      } catch (error) {
        // Jest shows the source around the first frame.
        if (error instanceof CompileError) error.stack = `${String(error)}\n    at ${file}:${error.line}:1`;
        throw error;
      }
    },

    getCacheKey: (source, file, { instrument }) =>
      hashOf(ownCode, fingerprint(source, file), JSON.stringify([options, instrument])),
  };
}

// Jest reads a compiled module's default export.
export default { createTransformer };
