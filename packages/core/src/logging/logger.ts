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
  requestId?: string;
  err?: { message: string; stack?: string };
  [field: string]: unknown;
}

export interface LogSettings {
  level: LogLevel;
  /** Levels by logger: its whole name (`service.StoreService`), its last part, or a prefix (`service`). */
  levels: Record<string, LogLevel>;
  format: 'pretty' | 'json';
  /** Whether to write to standard output. */
  console: boolean;
  /** A file to write to as well. At `maxSize` bytes it is set aside, and `maxFiles` such old ones are kept. */
  file: { path: string | undefined; maxSize: number; maxFiles: number };
  /** Names of fields to hide, besides those that look like a secret's. */
  redact: readonly string[];
  /** Whether a stack trace keeps the frames of the framework, of libraries and of Node. */
  fullStackTraces: boolean;
  /** Receives each record instead of standard output. */
  listener: ((record: LogRecord) => void) | undefined;
}

export const DEFAULT_LOG_SETTINGS: LogSettings = {
  level: 'info',
  // Where the server listens is worth knowing at any level.
  levels: { 'sangreal.server': 'info' },
  format: 'pretty',
  console: true,
  file: { path: undefined, maxSize: 10 * 1024 * 1024, maxFiles: 5 },
  redact: [],
  fullStackTraces: false,
  listener: undefined,
};
