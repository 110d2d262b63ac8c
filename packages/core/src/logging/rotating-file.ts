import fs from 'node:fs';
import path from 'node:path';
import { messageOf, SangrealError } from '../errors/sangreal-error';

const ABANDONED_AFTER = 10_000;

/**
 * A log file that moves aside when it is full: `app.log` becomes `app.log.1`, and so on.
 * The libraries for this buffer lines, which a crash loses, and assume one process. This holds nothing open,
 * so workers can share the file and another tool can move it.
 */
export class RotatingFile {
  private failing = false;

  constructor(
    private readonly file: string,
    private readonly limits: { maxSize: number; maxFiles: number },
  ) {
    if (limits.maxSize > 0 && Number.isInteger(limits.maxFiles) && limits.maxFiles > 0) return;
    throw new SangrealError('E_INVALID_CONFIG', 'log.file.maxSize and log.file.maxFiles must be numbers from 1 up.');
  }

  /** Whether the line was written. A full disk must not fail a request, so it never throws. */
  write(line: string): boolean {
    try {
      const size = this.size();
      if (size === 0) fs.mkdirSync(path.dirname(this.file), { recursive: true });
      if (this.overflows(size, line)) this.rotate(line);

      fs.appendFileSync(this.file, line);
      this.failing = false;
    } catch (error) {
      if (!this.failing) process.stderr.write(`The log file ${this.file} cannot be written: ${messageOf(error)}\n`);
      this.failing = true;
    }
    return !this.failing;
  }

  private size(): number {
    return fs.statSync(this.file, { throwIfNoEntry: false })?.size ?? 0;
  }

  private overflows(size: number, line: string): boolean {
    return size > 0 && size + Buffer.byteLength(line) > this.limits.maxSize;
  }

  private rotate(line: string): void {
    const lock = `${this.file}.lock`;
    if (!tryLock(lock)) return;

    try {
      // Another process may have done it just now.
      if (!this.overflows(this.size(), line)) return;

      for (let age = this.limits.maxFiles; age > 0; age--) {
        const younger = age === 1 ? this.file : `${this.file}.${age - 1}`;
        if (fs.existsSync(younger)) fs.renameSync(younger, `${this.file}.${age}`);
      }
    } finally {
      fs.rmSync(lock, { force: true });
    }
  }
}

function tryLock(lock: string): boolean {
  try {
    fs.writeFileSync(lock, '', { flag: 'wx' });
    return true;
  } catch {
    const made = fs.statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - made > ABANDONED_AFTER) fs.rmSync(lock, { force: true });
    return false;
  }
}
