import type { TsParserConfig } from '@swc/core';
import { CompileError } from './compile-error';
import { reflect } from './reflection/reflection-pass';

export interface Compiled {
  /** CommonJS. */
  readonly code: string;
  /** A source map, as JSON. */
  readonly map: string;
}

export interface CompileOptions {
  /** With false, classes get no description, as when plain `tsc` compiles them. */
  reflect?: boolean;
  /** Moves `jest.mock` calls above the imports. */
  jest?: boolean;
}

const PARSER: TsParserConfig = { syntax: 'typescript', decorators: true };

/** Compiles one TypeScript file. It checks no types. */
export function compile(text: string, file: string, options: CompileOptions = {}): Compiled {
  // Loaded here, so that a start with a warm cache never pays for it.
  const swc = require('@swc/core') as typeof import('@swc/core');

  // swc's spans do not count a byte-order mark.
  const original = text.replace(/^\uFEFF/, '');

  try {
    const { source, thunkImports } =
      options.reflect === false
        ? { source: original, thunkImports: [] }
        : reflect(original, swc.parseSync(original, PARSER));

    const { code, map = '{}' } = swc.transformSync(source, {
      filename: file,
      swcrc: false,
      sourceMaps: true,
      inlineSourcesContent: false,
      jsc: {
        parser: PARSER,
        target: 'es2022',
        keepClassNames: true,
        transform: {
          legacyDecorator: true,
          // Defined fields would hide the accessors of associations and injected beans.
          useDefineForClassFields: false,
          ...(options.jest && { hidden: { jest: true } }),
        },
      },
      // Loading a thunk's class on first use lets a parent class refer to its own subclass.
      module: { type: 'commonjs', lazy: thunkImports },
    });
    return { code, map };
  } catch (error) {
    throw new CompileError(file, error);
  }
}
