import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { frameworkRoot, type LoadModule } from '@sangreal/core';
import { CompileCache } from '../compile-cache';
import { isLoaderFile, resolveSource } from './resolve-source';
import { registerSourceMap } from './stack-traces';

interface LoadedModule {
  exports: Record<string, unknown>;
  /** The loader's files that it has imported. */
  readonly imports: Set<string>;
}

const WRAPPER = ['exports', 'require', 'module', '__filename', '__dirname'];
const FRAMEWORK = /^sangreal(\/|$)/;

/** Runs an application's TypeScript. It keeps its modules out of Node's cache, so that a reload can free them. */
export class ModuleLoader {
  private readonly modules = new Map<string, LoadedModule>();
  private readonly cache: CompileCache;
  private readonly requireFramework = createRequire(path.join(frameworkRoot(), 'package.json'));

  /** @param root the application's folder, which holds the cache */
  constructor(root: string) {
    this.cache = new CompileCache(path.join(root, '.sangreal', 'cache'));
  }

  readonly load: LoadModule = (file) => {
    if (!isLoaderFile(file)) return createRequire(file)(file) as Record<string, unknown>;
    return (this.modules.get(file) ?? this.run(file)).exports;
  };

  /** Forgets these files and all that import them, directly or not. Returns what it forgot. */
  invalidate(files: readonly string[]): string[] {
    const stale = new Set(files.filter((file) => this.modules.has(file)));

    // A Set's iterator also visits what is added on the way.
    for (const file of stale) {
      for (const [importer, { imports }] of this.modules) if (imports.has(file)) stale.add(importer);
    }
    for (const file of stale) this.modules.delete(file);
    return [...stale];
  }

  private run(file: string): LoadedModule {
    const source = new TextDecoder().decode(fs.readFileSync(file));
    const module: LoadedModule = { exports: {}, imports: new Set() };

    // It is known before it runs, so that two files can import each other.
    this.modules.set(file, module);
    try {
      if (file.endsWith('.json')) module.exports = JSON.parse(source) as Record<string, unknown>;
      else this.evaluate(source, file, module);
    } catch (error) {
      // A file that imported this one in a circle holds its half-made exports.
      this.invalidate([file]);
      throw error;
    }
    return module;
  }

  private evaluate(source: string, file: string, module: LoadedModule): void {
    const { code, map } = this.cache.compile(source, file);
    registerSourceMap(file, map);

    const forDebugger = `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}`;
    const body = vm.compileFunction(code + forDebugger, WRAPPER, { filename: file });
    body.call(module.exports, module.exports, this.requireFor(file, module), module, file, path.dirname(file));
  }

  private requireFor(importer: string, module: LoadedModule): (specifier: string) => unknown {
    const nodeRequire = createRequire(importer);

    return Object.assign((specifier: string): unknown => {
      // A plugin in another folder may have its own copy, whose classes this one would not recognise.
      if (FRAMEWORK.test(specifier)) return this.requireFramework(specifier);

      const file = resolveSource(specifier, importer);
      if (!file) return nodeRequire(specifier);

      module.imports.add(file);
      return this.load(file);
    }, nodeRequire);
  }
}
