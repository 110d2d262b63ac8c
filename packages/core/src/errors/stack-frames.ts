import path from 'node:path';
import { frameworkRoot } from '../framework-root';

/** An error, its cause, the cause of that, and so on. */
export function causesOf(error: unknown): unknown[] {
  const chain = new Set([error]);
  for (const link of chain) {
    const { cause } = Object(link) as Partial<Error>;
    if (cause !== undefined) chain.add(cause);
  }
  return [...chain];
}

export function framesOf(error: unknown): string[] {
  const { stack } = Object(error) as Partial<Error>;
  return typeof stack === 'string' ? stack.split('\n').filter((line) => /^\s+at /.test(line)) : [];
}

/** Whether a frame is in the application's code, and not in the framework's, a library's or Node's. */
export function isUsers(frame: string): boolean {
  if (!/:\d+:\d+\)?$/.test(frame) || /[( ]node:|[\\/]node_modules[\\/]/.test(frame)) return false;
  return !['packages', 'dist'].some((folder) => frame.includes(path.join(frameworkRoot(), folder) + path.sep));
}
