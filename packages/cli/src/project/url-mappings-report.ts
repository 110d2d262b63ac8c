import { urlMappingsReport } from '@sangreal/web';
import type { CommandContext } from '../frame/command-context';

export async function run(context: CommandContext): Promise<void> {
  context.output.line(urlMappingsReport(await context.prepare()).trimEnd());
}
