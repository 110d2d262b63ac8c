import { createHash } from 'node:crypto';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileLock } from '@sangreal/orm';

/** Waits until no other test file on this machine uses a database, and returns the function that frees it. */
export async function lockDatabase(identity: string): Promise<() => void> {
  const name = createHash('sha256').update(`${os.homedir()} ${identity}`).digest('hex').slice(0, 24);
  const lock = fileLock(path.join(os.tmpdir(), `sangreal-test-${name}.lock`));

  while (!(await lock.attempt())) await sleep(50);
  return () => void lock.release();
}
