import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { decodeText, requireOptional, resolveEnvironment, SangrealError, useSourceMapFiles } from '@sangreal/core';
import type { Application, ApplicationOptions, LoadModule } from '@sangreal/core';
import { createApplication } from '../create-application';

interface Compiler {
  transformSync(source: string, options: object): { code: string };
}

/** The folder that `sangreal build` made, and the applications that run from it. */
export class Build {
  readonly root: string;
  readonly home: string;
  /** Whether it keeps its data in its own folder, because nobody has named another. */
  readonly lacksHome: boolean;
  readonly environment = resolveEnvironment(undefined, process.env, 'production');

  /** @param server the path of its `server.js` */
  constructor(readonly server: string) {
    this.root = path.dirname(server);

    // The copy in a project's target/ folder is replaced by each build, so it says where the project is.
    const pointer = path.join(this.root, '.home');
    const usual = path.resolve(this.root, fs.existsSync(pointer) ? fs.readFileSync(pointer, 'utf8') : '.');
    this.home = path.resolve(process.env.SANGREAL_HOME || usual);
    this.lacksHome = !process.env.SANGREAL_HOME && this.home === this.root;

    // The application's own code, and its libraries, must see the same environment.
    process.env.SANGREAL_ENV = this.environment;
    if (this.environment === 'production') process.env.NODE_ENV ??= 'production';

    // With Node's ten frames, the framework's would crowd out the application's.
    Error.stackTraceLimit = Math.max(Error.stackTraceLimit, 30);
    useSourceMapFiles(this.root);
  }

  createApplication(options: ApplicationOptions = {}): Application {
    const { root, home, environment, load } = this;
    return createApplication({ root, home, environment, load, ...options });
  }

  readonly load: LoadModule = (file) => {
    if (!file.endsWith('.ts')) return require(file) as Record<string, unknown>;

    const compiled = [this.root, this.home]
      .map((folder) => path.relative(folder, file))
      .filter((relative) => !relative.startsWith('..'))
      .map((relative) => path.join(this.root, relative.replace(/ts$/, 'js')))
      .find((candidate) => fs.existsSync(candidate));
    return compiled ? this.load(compiled) : this.compileAndRun(file);
  };

  /** For an external file of settings, or an operator's script, in TypeScript. */
  private compileAndRun(file: string): Record<string, unknown> {
    const { code } = this.compilerFor(file).transformSync(decodeText(fs.readFileSync(file)), {
      filename: file,
      swcrc: false,
      jsc: { parser: { syntax: 'typescript' }, target: 'es2022' },
      module: { type: 'commonjs' },
    });

    // Such a file lies outside the build, but imports the build's packages.
    const exports = {};
    const requireFor = (name: string): unknown => createRequire(name.startsWith('.') ? file : this.server)(name);
    vm.compileFunction(code, ['exports', 'require'], { filename: file }).call(exports, exports, requireFor);
    return exports;
  }

  private compilerFor(file: string): Compiler {
    try {
      return requireOptional<Compiler>('@swc/core', { root: this.root, neededFor: file });
    } catch (cause) {
      throw new SangrealError('E_NO_COMPILER', `${file} is TypeScript, and a build has no compiler.`, {
        hint: 'Write it as JavaScript, JSON or .properties, or run "npm install @swc/core" here.',
        cause,
      });
    }
  }
}
