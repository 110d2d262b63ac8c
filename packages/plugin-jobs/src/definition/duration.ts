/** Milliseconds, or a number with one of the units `ms`, `s`, `m`, `h` and `d`: `'90s'`. */
export type Duration = number | string;

export const DURATION_HINT = "Give milliseconds, or text such as '30s', '5m', '2h' or '1d'.";

const UNITS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

// Node fires a longer timer at once.
const LONGEST_TIMER = 2 ** 31 - 1;

/** Nothing for what is no duration. */
export function toMilliseconds(duration: unknown): number | undefined {
  const [, amount, unit = ''] = (typeof duration === 'string' && /^(\d+(?:\.\d+)?) ?(\w+)$/.exec(duration)) || [];
  const length = typeof duration === 'number' ? duration : Number(amount) * (UNITS[unit] ?? NaN);
  return length >= 0 && length <= Number.MAX_SAFE_INTEGER ? Math.round(length) : undefined;
}

/** Calls back once the clock has reached a time, however far off. Returns a way to cancel. */
export function at(time: number, callback: () => void): () => void {
  let timer: NodeJS.Timeout;
  const wait = (): void => {
    const left = Math.min(Math.max(time - Date.now(), 0), LONGEST_TIMER);
    timer = setTimeout(() => (Date.now() < time ? wait() : callback()), left).unref();
  };

  wait();
  return () => clearTimeout(timer);
}
