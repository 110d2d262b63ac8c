import type { LogRecord } from './logger';

/** A record as a line for people: `12:00:00.000 INFO  service.StoreService Bought id=7`. */
export function prettyFormat({ time, level, name, msg, err, ...fields }: LogRecord): string {
  const pairs = Object.entries(fields).map(([key, value]) => ` ${key}=${JSON.stringify(value)}`);
  const line = `${time.slice(11, 23)} ${level.toUpperCase().padEnd(5)} ${name} ${msg ?? ''}${pairs.join('')}\n`;
  return err?.stack ? `${line}${err.stack}\n` : line;
}
