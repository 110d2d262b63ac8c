import { stripVTControlCharacters, styleText } from 'node:util';
import type { Output } from '@sangreal/runtime';
import type { OutputStream, Terminal } from './terminal';

export type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan';

const SPINNER = ['|', '/', '-', '\\'];
const CLEAR_LINE = '\r\x1b[2K';

export class TerminalOutput implements Output {
  private spinning = false;

  constructor(private readonly terminal: Terminal) {}

  line(text = ''): void {
    this.write(this.terminal.stdout, text);
  }

  success(text: string): void {
    this.line(this.style('green', text));
  }

  warn(text: string): void {
    const { stderr } = this.terminal;
    this.write(stderr, `${this.style('yellow', 'Warning:', stderr)} ${text}`);
  }

  error(text: string): void {
    const { stderr } = this.terminal;
    this.write(stderr, `${this.style('red', 'Error:', stderr)} ${text}`);
  }

  table(rows: readonly (readonly (string | number)[])[], heading?: readonly string[]): void {
    const all = heading ? [heading, ...rows] : rows;
    const widthOf = (cell: string | number): number => stripVTControlCharacters(String(cell)).length;

    const widths: number[] = [];
    for (const row of all)
      row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, widthOf(cell))));

    for (const row of all) {
      const cells = row.map((cell, column) => {
        const gap = ' '.repeat((widths[column] ?? 0) - widthOf(cell));
        return typeof rows[0]?.[column] === 'number' ? gap + cell : cell + gap;
      });
      const text = cells.join('  ').trimEnd();
      this.line(row === heading ? this.style('bold', text) : text);
    }
  }

  async progress<T>(label: string, work: () => Promise<T>): Promise<T> {
    const { stderr } = this.terminal;
    if (!this.isCapable(stderr) || this.spinning) {
      this.write(stderr, `${label}...`);
      return work();
    }

    const began = Date.now();
    let turn = 0;
    const draw = (): void => {
      const text = `${SPINNER[turn++ % SPINNER.length]} ${label} (${Math.floor((Date.now() - began) / 1000)} s)`;
      // A line that wraps cannot be cleared.
      stderr.write(CLEAR_LINE + text.slice(0, (stderr.columns || 80) - 1));
    };

    this.spinning = true;
    draw();
    const timer = setInterval(draw, 120).unref();
    try {
      return await work();
    } finally {
      clearInterval(timer);
      this.spinning = false;
      stderr.write(CLEAR_LINE);
    }
  }

  style(style: Style, text: string, stream = this.terminal.stdout): string {
    return this.hasColour(stream) ? styleText(style, text, { validateStream: false }) : text;
  }

  hasColour(stream = this.terminal.stdout): boolean {
    const { NO_COLOR, FORCE_COLOR } = this.terminal.variables;
    if (NO_COLOR) return false;
    return FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : this.isCapable(stream);
  }

  private isCapable(stream: OutputStream): boolean {
    return Boolean(stream.isTTY) && this.terminal.variables.TERM !== 'dumb';
  }

  private write(stream: OutputStream, text: string): void {
    if (this.spinning) this.terminal.stderr.write(CLEAR_LINE);
    stream.write(`${text}\n`);
  }
}
