import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { decodeText, frameworkRoot, registerSourceMap, SangrealError, type LoadModule } from '@sangreal/core';
import { CompileCache } from '../compile-cache';
import { isLoaderFile, isOwnScript, resolveSource } from './resolve-source';

interface LoadedModule {
  exports: Record<string, unknown>;
  /** The application's files that it has imported. */
  readonly imports: Set<string>;
}

/** A compiled file. A reload runs it again as it is when only something that it imports has changed. */
interface Program {
  readonly source: string;
  readonly body: ReturnType<typeof vm.compileFunction>;
  readonly nodeRequire: NodeJS.Require;
}

const WRAPPER = ['exports', 'require', 'module', '__filename', '__dirname'];
const FRAMEWORK = /^sangreal(\/|$)/;

/** Runs an application's TypeScript. It keeps its modules out of Node's cache, so that a reload can free them. */
export class ModuleLoader {
  private readonly modules = new Map<string, LoadedModule>();
  private readonly programs = new Map<string, Program>();
  /** By file, those that have ever imported it, so that a save need not search every module. */
  private readonly importers = new Map<string, Set<string>>();
  private readonly tried = new Set<string>();
  private readonly cache: CompileCache;
  private readonly requireFramework = createRequire(path.join(frameworkRoot(), 'package.json'));

  /** @param root the application's folder, which holds the cache */
  constructor(root: string) {
    this.cache = new CompileCache(path.join(root, '.sangreal', 'cache'));
  }

  /** Every file of the application that it was asked for, also those that failed. */
  get files(): ReadonlySet<string> {
    return this.tried;
  }

  readonly load: LoadModule = (file) => {
    if (!isLoaderFile(file)) return this.loadWithNode(file, createRequire(file));
    return (this.modules.get(file) ?? this.run(file)).exports;
  };

  /** Forgets these files and all that import them, directly or not. Returns what it forgot. */
  invalidate(files: readonly string[]): string[] {
    for (const file of files) if (!fs.existsSync(file)) this.programs.delete(file);
    return this.forget(files, this.modules);
  }

  private forget(files: readonly string[], among: ReadonlyMap<string, LoadedModule>): string[] {
    // A Set's iterator also visits what is added on the way.
    const stale = new Set(files);
    for (const file of stale) {
      for (const importer of this.importers.get(file) ?? []) {
        if (among.get(importer)?.imports.has(file)) stale.add(importer);
      }
    }

    const forgotten = [...stale].filter((file) => this.modules.delete(file));
    for (const file of forgotten) if (!isLoaderFile(file)) delete this.requireFramework.cache[file];
    return forgotten;
  }

  private run(file: string): LoadedModule {
    this.tried.add(file);
    const source = decodeText(fs.readFileSync(file));
    const module: LoadedModule = { exports: {}, imports: new Set() };
    const earlier = this.modules.size;

    // It is known before it runs, so that two files can import each other.
    this.modules.set(file, module);
    try {
      if (file.endsWith('.json')) module.exports = parseJson(source, file);
      else this.evaluate(this.programOf(source, file), file, module);
    } catch (error) {
      // A file that imported this one in a circle holds its half-made exports. An earlier importer may catch the error.
      this.forget([file], new Map([...this.modules].slice(earlier)));
      throw error;
    }
    return module;
  }

  private programOf(source: string, file: string): Program {
    const known = this.programs.get(file);
    if (known?.source === source) return known;

    const { code, map } = known ? this.cache.recompile(source, file) : this.cache.compile(source, file);
    registerSourceMap(file, map);

    const forDebugger = `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}`;
    const body = vm.compileFunction(code + forDebugger, WRAPPER, { filename: file });
    const program = { source, body, nodeRequire: known?.nodeRequire ?? createRequire(file) };
    this.programs.set(file, program);
    return program;
  }

  private evaluate({ body, nodeRequire }: Program, file: string, module: LoadedModule): void {
    const require = (specifier: string): unknown => {
      // A plugin in another folder may have its own copy, whose classes this one would not recognise.
      if (FRAMEWORK.test(specifier)) return this.requireFramework(specifier);

      const imported = resolveSource(specifier, file);
      if (imported) {
        this.noteImport(file, module, imported);
        return this.load(imported);
      }
      if (!specifier.startsWith('.')) return nodeRequire(specifier);

      const script = nodeRequire.resolve(specifier);
      this.noteImport(file, module, script);
      return this.loadWithNode(script, createRequire(file));
    };

    body.call(module.exports, module.exports, Object.assign(require, nodeRequire), module, file, path.dirname(file));
  }

  // Node lists a module among its parent's children for good, so each load gets a parent that is thrown away.
  private loadWithNode(file: string, nodeRequire: NodeJS.Require): Record<string, unknown> {
    if (isOwnScript(file)) this.tried.add(file);

    const exports = nodeRequire(file) as Record<string, unknown>;
    this.track(nodeRequire.cache[file]);
    return exports;
  }

  private track(loaded: NodeJS.Module | undefined): void {
    if (!loaded || !isOwnScript(loaded.id) || this.modules.has(loaded.id)) return;

    this.tried.add(loaded.id);
    const module: LoadedModule = { exports: {}, imports: new Set() };
    this.modules.set(loaded.id, module);

    for (const child of loaded.children) {
      this.noteImport(loaded.id, module, child.id);
      this.track(child);
    }
  }

  private noteImport(importer: string, module: LoadedModule, file: string): void {
    module.imports.add(file);
    this.importers.set(file, (this.importers.get(file) ?? new Set<string>()).add(importer));
  }
}

function parseJson(source: string, file: string): Record<string, unknown> {
  try {
    return JSON.parse(source) as Record<string, unknown>;
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = Number(/position (\d+)/.exec(message)?.[1] ?? 0);
    const line = source.slice(0, position).split('\n').length;
    throw Object.assign(new SangrealError('E_COMPILE', `${file}:${line}: ${message}`), { file, line });
  }
}
