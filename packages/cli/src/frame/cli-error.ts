import { SangrealError, type SangrealErrorOptions } from '@sangreal/core';

/** An expected failure of a command. It is reported as its message alone, with no stack. */
export class CliError extends SangrealError {
  readonly exitCode: number;

  constructor(code: `E_${string}`, message: string, options: SangrealErrorOptions & { exitCode?: number } = {}) {
    super(code, message, options);
    this.exitCode = options.exitCode ?? 1;
  }
}
