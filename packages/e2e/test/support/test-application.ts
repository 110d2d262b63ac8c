import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder, writeFiles } from '@sangreal/test-support';
import { Program, succeed, type Result, type RunOptions } from './program';

export const CHECKOUT = path.resolve(__dirname, '../../../..');

/** The built command line, so `npm run build` comes first. */
export const SANGREAL = path.join(CHECKOUT, 'dist', 'bin.js');

/** A command line. A string is split at its spaces. */
export type Words = string | string[];

export type Server = Program & { url: string };

const split = (words: Words) => (typeof words === 'string' ? words.split(' ').filter(Boolean) : words);

/** Runs `sangreal` to its end, whatever its exit code. */
export function sangreal(words: Words, options: RunOptions): Promise<Result> {
  return new Program(process.execPath, [SANGREAL, ...split(words)], options).finish();
}

/** A new application in a temporary folder, linked to this checkout, with these files added. */
export async function createApp(files: Record<string, string> = {}, name = 'shop'): Promise<TestApplication> {
  const cwd = temporaryFolder();
  await succeed(process.execPath, [SANGREAL, 'create-app', name, '--skip-install'], { cwd });

  const application = new TestApplication(path.join(cwd, name));
  application.write(files);
  return application;
}

/** An application's folder, driven through the real command line. */
export class TestApplication {
  constructor(
    readonly root: string,
    readonly program = SANGREAL,
  ) {}

  path(file: string): string {
    return path.join(this.root, file);
  }

  has(file: string): boolean {
    return fs.existsSync(this.path(file));
  }

  read(file: string): string {
    return fs.readFileSync(this.path(file), 'utf8');
  }

  write(files: Record<string, string | Buffer>): void {
    writeFiles(this.root, files);
  }

  /** Replaces text that must be there. */
  edit(file: string, before: string | RegExp, after: string): void {
    expect(this.read(file)).toMatch(before);
    this.write({ [file]: this.read(file).replace(before, after) });
  }

  /** Runs a command that must succeed. */
  run(words: Words, options: Partial<RunOptions> = {}): Promise<Result> {
    return succeed(process.execPath, [this.program, ...split(words)], { cwd: this.root, ...options });
  }

  /** Runs a command to its end, whatever its exit code. */
  attempt(words: Words, options: Partial<RunOptions> = {}): Promise<Result> {
    return this.spawn(words, options).finish();
  }

  spawn(words: Words, options: Partial<RunOptions> = {}): Program {
    return new Program(process.execPath, [this.program, ...split(words)], { cwd: this.root, ...options });
  }

  /** Starts a server on a free port, and waits until it says that it is running. */
  async serve(words: Words = 'run-app', options: Partial<RunOptions> = {}): Promise<Server> {
    const server = this.spawn(words, { ...options, env: { PORT: '0', ...options.env } });
    const url = await server.waitFor(/(?<=Browse to )\S+(?=\s)/);
    return Object.assign(server, { url });
  }
}
