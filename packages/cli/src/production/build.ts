import path from 'node:path';
import type { CommandContext } from '../frame/command-context';
import { buildApplication } from './build-application';

export async function run(context: CommandContext): Promise<void> {
  const { output, terminal } = context;
  const { archive = '' } = await output.progress('Building', () => buildApplication(context));

  output.success(`Built ${path.relative(terminal.cwd, archive)}`);
  output.line('Run it here with "sangreal start", or unpack it elsewhere: npm install --omit=dev && node server.js');
}
