import fs from 'node:fs';
import path from 'node:path';
import { openApiDocument } from '@sangreal/scaffolding';
import type { CommandContext } from '../frame/command-context';

export async function run(context: CommandContext<{ file: string | undefined }, { force?: boolean }>): Promise<void> {
  const { args, root, terminal, output } = context;
  const application = await context.prepare();
  const document = application.ambient.run(() => openApiDocument(application));
  const text = JSON.stringify(document, null, 2);
  if (args.file === '-') return output.line(text);

  const file = args.file === undefined ? path.join(root, 'target/openapi.json') : path.resolve(terminal.cwd, args.file);
  const shown = path.relative(terminal.cwd, file);

  // The usual place holds only what this command wrote. Any other may hold someone's work.
  const mayWrite = args.file === undefined || context.options.force === true || !fs.existsSync(file);
  if (!mayWrite && !(await context.prompts.confirm(`${shown} already exists. Replace it?`))) {
    context.fail(`${shown} already exists. Nothing was written; --force replaces it.`);
  }

  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, `${text}\n`);
  output.success(`Wrote ${shown}`);
  if (Object.keys(document.paths as object).length === 0) {
    output.warn('It has no paths. Scaffold a controller, or give a URL mapping an HTTP method.');
  }
}
