import type { Prompts } from '@sangreal/runtime';
import { CliError } from '../frame/cli-error';
import { isInteractive, type Terminal } from './terminal';

export class TerminalPrompts implements Prompts {
  constructor(private readonly terminal: Terminal) {}

  get available(): boolean {
    return isInteractive(this.terminal);
  }

  async ask(question: string): Promise<string> {
    if (!this.available) throw new CliError('E_NO_TERMINAL', `There is no terminal on which to ask: ${question}`);

    const { createInterface } = require('node:readline') as typeof import('node:readline');
    const lines = createInterface({ input: this.terminal.stdin, output: this.terminal.stdout });
    const answer = await new Promise<string | undefined>((resolve) => {
      // Ctrl+C and Ctrl+D both close it.
      lines.once('close', () => resolve(undefined));
      lines.question(`${question} `, resolve);
    });
    lines.close();
    if (answer !== undefined) return answer.trim();

    this.terminal.stdout.write('\n');
    throw new CliError('E_CANCELLED', 'Cancelled.', { exitCode: 130 });
  }

  async confirm(question: string): Promise<boolean> {
    return this.available && /^y(es)?$/i.test(await this.ask(`${question} [y/N]`));
  }
}
