import path from 'node:path';
import type { Logger as PinoLogger } from 'pino';
import { Context, ContextKey } from '../application/context';
import { didYouMean } from '../errors/did-you-mean';
import { SangrealError } from '../errors/sangreal-error';
import { LOG_LEVELS, type Logger, type LogLevel, type LogRecord, type LogSettings } from './logger';
import { prettyFormat } from './pretty-format';
import { Redactor } from './redactor';
import { RotatingFile } from './rotating-file';

/** What gives each log line its request's id. The id is read, and so made, only when a line is written. */
export const REQUEST_ID = new ContextKey<{ readonly requestId: string }>('requestId');

/** An application's loggers, by name. */
export class Logging {
  private readonly loggers = new Map<string, Logger>();
  private root: PinoLogger | undefined;

  constructor(
    private readonly settings: LogSettings,
    /** Without a `home`, no file is written. */
    private readonly options: { home?: string; secretKey?: string; stream?: { write(line: string): unknown } } = {},
  ) {
    if (!['pretty', 'json'].includes(settings.format)) {
      throw new SangrealError('E_INVALID_CONFIG', `"${settings.format}" is not a log format.`, {
        hint: 'Use "pretty" or "json".',
      });
    }

    for (const level of [settings.level, ...Object.values(settings.levels)]) {
      if (LOG_LEVELS.includes(level)) continue;
      throw new SangrealError('E_INVALID_CONFIG', `"${level}" is not a log level.`, {
        hint: didYouMean(String(level), LOG_LEVELS) ?? `Use one of: ${LOG_LEVELS.join(', ')}.`,
      });
    }
  }

  logger(name: string): Logger {
    let logger = this.loggers.get(name);
    if (!logger) {
      this.root ??= this.createRoot();
      this.loggers.set(name, (logger = this.root.child({ name }, { level: this.levelOf(name) })));
    }
    return logger;
  }

  private levelOf(name: string): LogLevel {
    const { level, levels } = this.settings;
    const parts = name.split('.');
    const prefixes = parts.map((_, index) => parts.slice(0, parts.length - index).join('.'));
    const key = [name, parts.at(-1) ?? name, ...prefixes].find((candidate) => Object.hasOwn(levels, candidate));
    return key === undefined ? level : (levels[key] ?? level);
  }

  private createRoot(): PinoLogger {
    // Loaded here, because the generators import this package and never log.
    const pino = require('pino') as typeof import('pino');

    const redactor = new Redactor(this.settings, this.options.secretKey);
    const write = this.destination();

    return pino(
      {
        base: null,
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (level) => ({ level }) },
        // The redactor has described the error already.
        serializers: { err: (error: unknown) => error },
        mixin: () => ({ requestId: Context.find()?.get(REQUEST_ID)?.requestId }),
        hooks: {
          logMethod(values, method) {
            method.apply(this, redactor.cleanArguments(values) as typeof values);
          },
        },
      },
      { write },
    );
  }

  private destination(): (json: string) => void {
    const { listener, format, console, file } = this.settings;
    const { home, stream = process.stdout } = this.options;
    const rotating = home && file.path ? new RotatingFile(path.resolve(home, file.path), file) : undefined;

    return (json) => {
      const line = format === 'json' ? json : prettyFormat(JSON.parse(json) as LogRecord);
      const isLost = rotating?.write(line) === false;

      if (listener) listener(JSON.parse(json) as LogRecord);
      else if (console || isLost) stream.write(line);
    };
  }
}
