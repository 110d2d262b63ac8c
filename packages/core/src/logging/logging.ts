import type { DestinationStream, Logger as PinoLogger } from 'pino';
import { didYouMean } from '../errors/did-you-mean';
import { SangrealError } from '../errors/sangreal-error';
import { LOG_LEVELS, type Logger, type LogLevel, type LogRecord, type LogSettings } from './logger';
import { prettyFormat } from './pretty-format';

/** An application's loggers, by name. */
export class Logging {
  private readonly loggers = new Map<string, Logger>();
  private root: PinoLogger | undefined;

  constructor(private readonly settings: LogSettings) {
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

    return pino(
      {
        base: null,
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (level) => ({ level }) },
      },
      this.destination(),
    );
  }

  private destination(): DestinationStream {
    const { listener, format } = this.settings;
    if (listener) return { write: (line) => listener(JSON.parse(line) as LogRecord) };
    if (format === 'json') return process.stdout;
    return { write: (line) => void process.stdout.write(prettyFormat(JSON.parse(line) as LogRecord)) };
  }
}
