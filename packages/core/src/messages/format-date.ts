import { SangrealError } from '../errors/sangreal-error';
import { dateFormat } from './intl-formats';
import { wallClock, zoneOffset } from './time-zone';

interface Moment {
  readonly instant: Date;
  /** Its UTC fields are the local time. */
  readonly wall: Date;
  readonly locale: string;
  readonly timeZone: string;
}

type Field = (moment: Moment, width: number) => string;

const digits =
  (read: (wall: Date) => number): Field =>
  ({ wall }, width) =>
    String(read(wall)).padStart(width, '0');

const length = (width: number): 'long' | 'short' => (width > 3 ? 'long' : 'short');

function named(part: string, { instant, locale, timeZone }: Moment, options: Intl.DateTimeFormatOptions): string {
  const format = dateFormat(locale, { ...options, timeZone, calendar: 'gregory' });
  const name = format.formatToParts(instant).find(({ type }) => type === part)?.value;
  return name ?? '';
}

function offset({ instant, timeZone }: Moment, separator: string): string {
  const minutes = Math.trunc(zoneOffset(instant.getTime(), timeZone) / 60_000);
  const parts = [Math.trunc(Math.abs(minutes) / 60), Math.abs(minutes) % 60];
  return (minutes < 0 ? '-' : '+') + parts.map((part) => String(part).padStart(2, '0')).join(separator);
}

function monthName(moment: Moment, width: number): string {
  // Many languages spell a month differently beside a day, but some then give only its number.
  const besideDay = named('month', moment, { month: length(width), day: 'numeric' });
  return /^\d+$/.test(besideDay) ? named('month', moment, { month: length(width) }) : besideDay;
}

const FIELDS: Readonly<Record<string, Field>> = {
  y: (moment, width) => digits((wall) => wall.getUTCFullYear() % (width === 2 ? 100 : Infinity))(moment, width),
  M: (moment, width) => (width > 2 ? monthName(moment, width) : digits((w) => w.getUTCMonth() + 1)(moment, width)),
  d: digits((wall) => wall.getUTCDate()),
  E: (moment, width) => named('weekday', moment, { weekday: length(width) }),
  H: digits((wall) => wall.getUTCHours()),
  h: digits((wall) => wall.getUTCHours() % 12 || 12),
  m: digits((wall) => wall.getUTCMinutes()),
  s: digits((wall) => wall.getUTCSeconds()),
  S: digits((wall) => wall.getUTCMilliseconds()),
  a: (moment) => named('dayPeriod', moment, { hour: 'numeric', hour12: true }),
  z: (moment, width) => named('timeZoneName', moment, { timeZoneName: length(width) }),
  Z: (moment) => offset(moment, ''),
  X: (moment, width) => {
    const text = offset(moment, width > 2 ? ':' : '');
    return /[1-9]/.test(text) ? text.slice(0, width === 1 ? 3 : undefined) : 'Z';
  },
};

/** Formats an instant by a pattern of Java's `SimpleDateFormat`, such as `yyyy-MM-dd HH:mm`. */
export function formatDatePattern(instant: Date, pattern: string, locale: string, timeZone: string): string {
  const moment = { instant, wall: wallClock(instant, timeZone), locale, timeZone };

  return pattern.replace(/'((?:[^']|'')*)'|([a-zA-Z])\2*/g, (token, quoted?: string, letter?: string) => {
    if (letter === undefined) return quoted ? quoted.replaceAll("''", "'") : "'";

    const field = FIELDS[letter];
    if (field) return field(moment, token.length);
    throw new SangrealError('E_INVALID_FORMAT', `The date pattern "${pattern}" has the unknown letter "${letter}".`, {
      hint: `Use ${Object.keys(FIELDS).join(', ')}, and put other text in single quotes.`,
    });
  });
}
