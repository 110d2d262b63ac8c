import path from 'node:path';
import { exportSchema } from '@sangreal/orm';
import type { CommandContext } from '../frame/command-context';

type Context = CommandContext<{ file: string | undefined }, { database: string | undefined }>;

export async function run(context: Context): Promise<void> {
  const { args, options, root, terminal } = context;
  const content = await exportSchema(await context.prepare(), options.database);
  if (args.file === undefined) return context.output.line(content.trimEnd());

  const to = path.relative(root, path.resolve(terminal.cwd, args.file)).replaceAll(path.sep, '/');
  await context.write([{ to, content }]);
}
