export const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;

export type LogLevel = (typeof LOG_LEVELS)[number];

/** Logs a message, with fields or an error in front of it: `log.info({ id }, 'Bought')`. */
export interface LogMethod {
  (message: string, ...values: unknown[]): void;
  (fieldsOrError: object, message?: string, ...values: unknown[]): void;
}

/** The `log` of an artefact. */
export interface Logger {
  trace: LogMethod;
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
  fatal: LogMethod;
  isLevelEnabled(level: LogLevel): boolean;
}

/** One line of the log. */
export interface LogRecord {
  level: LogLevel;
  time: string;
  name: string;
  msg?: string;
  err?: { message: string; stack?: string };
  [field: string]: unknown;
}

export interface LogSettings {
  level: LogLevel;
  /** Levels by logger: its whole name (`service.StoreService`), its last part, or a prefix (`service`). */
  levels: Record<string, LogLevel>;
  format: 'pretty' | 'json';
  /** Receives each record instead of standard output. */
  listener: ((record: LogRecord) => void) | undefined;
}
