import { SangrealError, type Application, type ApplicationOptions } from '@sangreal/core';
import type { Output, Prompts, ScriptContext } from '../scripts/script-context';
import type { Build } from './build';

/** Plain lines, as suits a deployment's log. */
export const output: Output = {
  line: (text = '') => void process.stdout.write(`${text}\n`),
  success: (text) => output.line(text),
  warn: (text) => void process.stderr.write(`Warning: ${text}\n`),

  table(rows, heading) {
    const all = (heading ? [heading, ...rows] : rows).map((row) => row.map(String));
    const widths = (all[0] ?? []).map((_, column) =>
      all.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
    );
    for (const row of all)
      output.line(
        row
          .map((cell, column) => cell.padEnd(widths[column] ?? 0))
          .join('  ')
          .trimEnd(),
      );
  },

  progress(label, work) {
    process.stderr.write(`${label}...\n`);
    return work();
  },
};

/** What a command is given in a build. It can ask no questions, and generate no sources. */
export class BuildContext implements ScriptContext {
  readonly args: object;
  readonly options: object;
  readonly root: string;
  readonly environment: string;
  readonly output = output;
  readonly prompts: Prompts = {
    available: false,
    ask: (question) => this.fail(`A build cannot ask "${question}".`),
    confirm: () => Promise.resolve(false),
  };

  private booting: Promise<Application> | undefined;

  constructor(
    private readonly build: Build,
    parsed: { args: object; options: object },
  ) {
    this.args = parsed.args;
    this.options = parsed.options;
    this.root = build.root;
    this.environment = build.environment;
  }

  /** A new application, which the caller starts and stops. */
  createApplication(options?: ApplicationOptions): Application {
    // What a command prints may be piped into a file, which a log line would spoil.
    return this.build.createApplication({ logStream: process.stderr, ...options });
  }

  readonly withApplication: ScriptContext['withApplication'] = (work, options) => {
    this.booting ??= this.createApplication(options).start();
    return this.booting.then((application) => application.unitOfWork(() => work(application)));
  };

  readonly fail = (message: string): never => {
    throw new SangrealError('E_COMMAND_FAILED', message);
  };

  readonly artefactName = (): never => this.fail('This command generates sources, so run it in the project.');
  readonly generate = this.artefactName;

  async end(): Promise<void> {
    const application = await this.booting?.catch(() => undefined);
    await application?.stop();
  }
}
