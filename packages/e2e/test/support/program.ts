import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { eventually } from './eventually';

export interface RunOptions {
  cwd: string;
  /** Added to a clean environment. `undefined` removes one. */
  env?: NodeJS.ProcessEnv;
}

export interface Result {
  status: number | null;
  stdout: string;
  stderr: string;
  /** Both streams, in the order in which they came. */
  output: string;
}

// What the developer's shell, npm or Jest set must not steer the application under test.
const INHERITED =
  /^(DATABASE_URL|TEST_DATABASE_URL|REDIS_URL|HOST|PORT|SECRET_KEY|SANGREAL_ENV|NODE_ENV|JEST_WORKER_ID|FORCE_COLOR|NO_COLOR|npm_(command|lifecycle_.*|package_.*|config_local_prefix))$/;

const running = new Set<Program>();

afterAll(() => Promise.all([...running].map((program) => program.stop())));

/** A child process. Any that is still running when the test file ends is stopped, by its id. */
export class Program {
  stdout = '';
  stderr = '';
  output = '';
  readonly ended: Promise<Result>;
  private readonly child: ChildProcessWithoutNullStreams;

  constructor(file: string, args: string[], { cwd, env }: RunOptions) {
    const clean = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));
    this.child = spawn(file, args, { cwd, env: { ...clean, ...env } });
    running.add(this);

    for (const stream of ['stdout', 'stderr'] as const) {
      this.child[stream].setEncoding('utf8').on('data', (text: string) => {
        this[stream] += text;
        this.output += text;
      });
    }
    // It may end without reading its input.
    this.child.stdin.on('error', () => undefined);

    this.ended = new Promise<Result>((resolve, reject) => {
      this.child.once('error', reject);
      this.child.once('close', (status) => {
        resolve({ status, stdout: this.stdout, stderr: this.stderr, output: this.output });
      });
    }).finally(() => running.delete(this));
  }

  get pid(): number {
    return this.child.pid!;
  }

  type(text: string): void {
    this.child.stdin.write(text);
  }

  /** Closes its input, and waits for it to end. */
  finish(input = ''): Promise<Result> {
    this.child.stdin.end(input);
    return this.ended;
  }

  /** Waits until it prints this, without colours, at or after the position `from` of `output`. */
  async waitFor(pattern: RegExp | string, from = 0): Promise<string> {
    const find = () => {
      const text = stripVTControlCharacters(this.output.slice(from));
      return typeof pattern === 'string' ? (text.includes(pattern) ? pattern : undefined) : pattern.exec(text)?.[0];
    };

    await eventually(() => expect(find() !== undefined || !running.has(this)).toBe(true)).catch(() => undefined);
    const found = find();
    if (found === undefined) throw new Error(`It never printed ${pattern}. It printed:\n${this.output}`);
    return found;
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<Result> {
    this.child.kill(signal);
    const lastResort = setTimeout(() => this.child.kill('SIGKILL'), 20_000);
    return this.ended.finally(() => clearTimeout(lastResort));
  }
}

/** Runs a program to its end, and fails with its output unless it succeeds. */
export async function succeed(file: string, args: string[], options: RunOptions): Promise<Result> {
  const result = await new Program(file, args, options).finish();
  if (result.status !== 0) throw new Error(`${args.join(' ')} exited with ${result.status}:\n${result.output}`);
  return result;
}
