import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { CommandContext } from '../frame/command-context';

/** An empty folder that is removed when the command ends. */
export function scratchFolder(context: CommandContext, parent = os.tmpdir()): string {
  fs.mkdirSync(parent, { recursive: true });
  const folder = fs.mkdtempSync(path.join(parent, 'sangreal-plugin-'));
  context.onEnd(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}
