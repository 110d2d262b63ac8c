import type { Application } from '@sangreal/core';

/** What a user might expect of this reload, and only a restart does. */
export function notesOn(before: Application, after: Application, changed: ReadonlyMap<string, unknown>): string[] {
  const notes: string[] = [];

  if (before.config.dataSource?.url !== after.config.dataSource?.url) {
    notes.push('The application now uses another database. A reload does not run BootStrap: restart to seed it.');
  }
  if (after.artefacts('bootstrap').some(({ file }) => file !== undefined && changed.has(file))) {
    notes.push('A reload does not run BootStrap, which would store its data twice. Restart to run it.');
  }
  return notes;
}
