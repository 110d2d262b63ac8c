import type { ModuleLoader } from '@sangreal/compiler';
import type { Application, ApplicationOptions } from '@sangreal/core';
import type { GeneratedFile, ScriptContext } from '@sangreal/runtime';
import { parseArtefactName } from '../generator/artefact-name';
import { Templates } from '../generator/templates';
import { writeFiles, type PlannedFile } from '../generator/write-files';
import { TerminalOutput } from '../terminal/output';
import { runAttached, runNpm } from '../terminal/processes';
import { TerminalPrompts } from '../terminal/prompts';
import type { Terminal } from '../terminal/terminal';
import { CliError } from './cli-error';
import type { Project } from './project';
import { refreshApplication } from './refresh-application';

export interface Invocation<Args, Options> {
  readonly args: Args;
  readonly options: Options;
  readonly terminal: Terminal;
  /** The application in which it was run, if any. */
  readonly project: Project | undefined;
  readonly environment: string;
  /** The environment that the command line itself named, if it did. */
  readonly chosenEnvironment: string | undefined;
  readonly pluginRoot: string | undefined;
  readonly report: (error: unknown) => void;
}

/** What a built-in command is given. A script sees only the `ScriptContext` part, which it may destructure. */
export class CommandContext<Args = object, Options = object> implements ScriptContext<Args, Options> {
  readonly args: Args;
  readonly options: Options;
  readonly root: string;
  readonly environment: string;
  readonly chosenEnvironment: string | undefined;
  /** Its `cwd` is where the user stands, which may be below `root`. Paths in arguments start there. */
  readonly terminal: Terminal;
  readonly output: TerminalOutput;
  readonly prompts: TerminalPrompts;
  readonly templates: Templates;
  /** Prints an error as a failed command would, and carries on. */
  readonly report: (error: unknown) => void;

  private readonly found: Project | undefined;
  private readonly cleanups: (() => unknown)[] = [];
  private booting: Promise<Application> | undefined;

  constructor(invocation: Invocation<Args, Options>) {
    const { terminal, project } = invocation;
    this.args = invocation.args;
    this.options = invocation.options;
    this.root = project?.root ?? terminal.cwd;
    this.environment = invocation.environment;
    this.chosenEnvironment = invocation.chosenEnvironment;
    this.terminal = terminal;
    this.output = new TerminalOutput(terminal);
    this.prompts = new TerminalPrompts(terminal);
    this.templates = new Templates([project?.root, invocation.pluginRoot]);
    this.report = invocation.report;
    this.found = project;
  }

  get inApplication(): boolean {
    return this.found !== undefined;
  }

  get project(): Project {
    return this.found ?? notInApplication();
  }

  /** Runs the application's TypeScript. */
  get loader(): ModuleLoader {
    return this.project.loader;
  }

  /** A new application in this command's environment. The caller starts and stops it. */
  createApplication(options: ApplicationOptions = {}): Application {
    // What a command prints may be piped into a file, which a log line would spoil.
    return this.project.createApplication({
      environment: this.environment,
      logStream: this.terminal.stderr,
      ...options,
    });
  }

  /** The application with its settings and artefacts read, but nothing opened. */
  async prepare(options: ApplicationOptions = {}): Promise<Application> {
    const application = this.createApplication(options);
    await application.prepare();
    return application;
  }

  /** The started application, without HTTP. There is one for a command, and it stops when the command ends. */
  boot(options: ApplicationOptions = {}): Promise<Application> {
    this.booting ??= this.createApplication(options)
      .start()
      .then((application) => {
        this.onEnd(() => application.stop());
        return application;
      });
    return this.booting;
  }

  readonly withApplication: ScriptContext['withApplication'] = (work, options) =>
    this.boot(options).then((application) => application.unitOfWork(() => work(application)));

  readonly artefactName = parseArtefactName;

  readonly generate = async (files: readonly GeneratedFile[]): Promise<void> => {
    await this.write(files.map((file) => ({ ...file, content: this.templates.render(file.template, file.model) })));
  };

  /** As `generate`, for content that is already made. */
  async write(files: readonly PlannedFile[]): Promise<void> {
    const { force } = this.options as { force?: boolean };
    const written = await writeFiles(this.root, files, { force, prompts: this.prompts });

    for (const { to, replaced } of written) {
      this.output.line(`${this.output.style('green', replaced ? 'Replaced' : 'Created')} ${to}`);
    }
    if (this.found) await refreshApplication(this);
  }

  readonly fail = (message: string): never => {
    throw new CliError('E_COMMAND_FAILED', message);
  };

  /** Runs npm quietly and without a shell, and resolves to what it printed. */
  npm(args: readonly string[], cwd = this.root): Promise<string> {
    return runNpm(args, { cwd, variables: this.terminal.variables });
  }

  /** Runs Node on this terminal, in the application's folder, and resolves to its exit code. */
  node(args: readonly string[], variables: NodeJS.ProcessEnv = {}): Promise<number> {
    return runAttached(process.execPath, args, {
      cwd: this.root,
      variables: { ...this.terminal.variables, ...variables },
    });
  }

  /** Resolves at the first Ctrl+C or SIGTERM. A second one ends the process at once. */
  untilStopped(): Promise<void> {
    return new Promise((resolve) => {
      const stop = (): void => {
        process.off('SIGINT', stop).off('SIGTERM', stop);
        resolve();
      };
      process.on('SIGINT', stop).on('SIGTERM', stop);
    });
  }

  /** Runs when the command ends, even by an error, the latest first. */
  onEnd(cleanup: () => unknown): void {
    this.cleanups.push(cleanup);
  }

  /** Runs the cleanups, and returns whether all of them worked. */
  async end(): Promise<boolean> {
    let clean = true;
    for (const cleanup of this.cleanups.splice(0).reverse()) {
      try {
        await cleanup();
      } catch (error) {
        this.report(error);
        clean = false;
      }
    }
    return clean;
  }
}

export function notInApplication(): never {
  throw new CliError('E_NOT_IN_APPLICATION', 'This folder is not in a Sangreal application.', {
    hint: 'Change to one, or make one with "sangreal create-app NAME".',
  });
}
