import fs from 'node:fs';
import path from 'node:path';

export const HISTORY_FOLDER = '.sangreal/history';

/** The file that keeps what was typed at one of an application's prompts, the newest line first. */
export function historyFile(root: string, prompt: string): string {
  const file = path.join(root, HISTORY_FOLDER, prompt);
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    // Only its owner may read it, because a line may hold a password.
    fs.appendFileSync(file, '', { mode: 0o600 });
    return file;
  } catch {
    // A read-only folder costs only the history.
    return '';
  }
}
