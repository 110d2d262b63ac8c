import path from 'node:path';

// A linked copy of the framework is not under node_modules, where Jest would hide its frames by itself.
const PACKAGES = path.resolve(__dirname, '../../..') + path.sep;
const KIT = path.resolve(__dirname, '..') + path.sep;
const BUILT_FILE = /^[^\\/]+[\\/](src|dist)[\\/]/;
const FRAME = /^\s+at /;

/** Where the test called the kit. Make one before the first `await`, while that line is still on the stack. */
export class CallSite {
  private readonly origin = new Error();

  /** Makes an error's trace start in the user's code, so that Jest shows that line. */
  blame<T>(thrown: T): T {
    const error = thrown as { stack?: unknown } | null | undefined;
    if (typeof error?.stack !== 'string') return thrown;

    const lines = error.stack.split('\n');
    const own = lines.filter((line) => FRAME.test(line));
    const caller = (this.origin.stack ?? '').split('\n').filter(isUsersFrame);

    // The kit's own complaint is about the call. An error without a code may be a fault of the framework's.
    const before = own[0]?.includes(KIT) ? [] : own.filter(isUsersFrame);
    const after = 'code' in error || 'matcherResult' in error ? [] : own;
    const frames = new Set([...before, ...caller, ...after]);

    if (frames.size > 0)
      Reflect.set(error, 'stack', [...lines.filter((line) => !FRAME.test(line)), ...frames].join('\n'));
    return thrown;
  }
}

/** Runs a step of the kit, and reports its failure at the line that called the kit. */
export function atCaller<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new CallSite().blame(error);
  }
}

function isUsersFrame(line: string): boolean {
  if (!FRAME.test(line) || /node_modules|[( ]node:|<anonymous>\)|\(index \d+\)/.test(line)) return false;

  const start = line.indexOf(PACKAGES);
  return start < 0 || !BUILT_FILE.test(line.slice(start + PACKAGES.length));
}
