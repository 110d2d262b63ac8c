import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import type { JobDefinition } from '../definition/job-definition';

/**
 * Keeps a job's runs from overlapping among the workers of one server, which share a parent process but no Redis.
 * A run leaves a marker before it counts the markers, so of two that race at least one sees the other.
 */
export async function inTurn(job: JobDefinition, work: () => Promise<void>): Promise<void> {
  const folder = path.join(os.tmpdir(), `sangreal-jobs-${process.getuid?.() ?? 0}-${process.ppid}`, job.name);
  const marker = path.join(folder, `${process.pid}.${randomUUID()}`);

  for (;;) {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.writeFileSync(marker, '', { flag: 'wx' });
    try {
      const running = fs.readdirSync(folder).filter((name) => isAlive(parseInt(name)));
      if (running.length <= job.concurrency) return await work();
    } finally {
      fs.rmSync(marker, { force: true });
    }
    await pause(20 + Math.random() * 80);
  }
}

function isAlive(pid: number): boolean {
  try {
    // The signal 0 is not sent: it only asks.
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
