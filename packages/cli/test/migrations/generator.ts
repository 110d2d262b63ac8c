import fs from 'node:fs';
import path from 'node:path';
import { PassThrough } from 'node:stream';
import { filesUnder } from '@sangreal/core';
import type { Project } from '../../../orm/test/migrations/project';
import { CommandContext } from '../../src/frame/command-context';
import { NO_FLAGS, type Flags } from '../../src/migrations/answers';
import { writeChanges } from '../../src/migrations/gorm-diff';

/** Does what `dbm-gorm-diff` does, for classes that a test declares, and gives the text of the new file. */
export async function generate(project: Project, domain: unknown[], flags: Partial<Flags> = {}) {
  const [stdin, stdout, stderr] = [new PassThrough(), new PassThrough(), new PassThrough()];
  const terminal = { cwd: project.root, variables: {}, stdin, stdout, stderr };
  const folder = path.join(project.root, 'app/migrations');
  const before = filesUnder(folder);

  const { application } = project.store(domain);
  await application.prepare();
  await writeChanges(new CommandContext({ terminal, options: {} } as never), application, 'change', {
    ...NO_FLAGS,
    ...flags,
  });

  const file = filesUnder(folder).find((candidate) => !before.includes(candidate));
  return file && fs.readFileSync(file, 'utf8');
}
