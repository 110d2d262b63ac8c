export type OutputStream = NodeJS.WritableStream & { readonly isTTY?: boolean; readonly columns?: number };

/** All that a command knows of where it was run. */
export interface Terminal {
  readonly cwd: string;
  /** The environment variables. */
  readonly variables: NodeJS.ProcessEnv;
  readonly stdin: NodeJS.ReadableStream & { readonly isTTY?: boolean };
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
}

export function processTerminal(): Terminal {
  return {
    cwd: process.cwd(),
    variables: process.env,
    // Node opens standard input on first use, which most commands never need.
    get stdin() {
      return process.stdin;
    },
    stdout: process.stdout,
    stderr: process.stderr,
  };
}

/** Whether a person is there to answer. */
export function isInteractive(terminal: Terminal): boolean {
  return Boolean(terminal.stdout.isTTY && terminal.stdin.isTTY);
}
