import { compile, type Compiled, type CompileOptions } from './compile';
import { fingerprint, hashOf } from './fingerprint';

interface Transformer {
  process(source: string, file: string): Compiled;
  getCacheKey(source: string, file: string, context: { instrument: boolean }): string;
}

/** Lets Jest compile TypeScript exactly as `run-app` does. */
export function createTransformer(options: CompileOptions = {}): Transformer {
  return {
    process: (source, file) => compile(source, file, { ...options, jest: true }),
    getCacheKey: (source, file, { instrument }) =>
      hashOf(fingerprint(source, file), JSON.stringify([options, instrument])),
  };
}

// Jest reads a compiled module's default export.
export default { createTransformer };
