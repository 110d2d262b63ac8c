import { setTimeout as pause } from 'node:timers/promises';

/** Repeats a check until it stops throwing. Past the limit, it throws the check's last error. */
export async function eventually<T>(check: () => T | Promise<T>, limit = 45_000): Promise<T> {
  const deadline = Date.now() + limit;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(50);
    }
  }
}
