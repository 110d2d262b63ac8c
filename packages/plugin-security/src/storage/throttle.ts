import { isIPv6 } from 'node:net';
import { withTransaction, type SqlDatabase } from '@sangreal/runtime';
import { digest } from '../accounts/user';
import type { SecuritySettings } from '../settings';
import { orUpdate } from './tables';

/** Who tries what. */
export interface Attempt {
  readonly purpose: string;
  readonly username: string;
  readonly address: string | undefined;
}

const SWEEP_INTERVAL = 60_000;

/** Counts attempts in the database, so that every instance sees them and memory holds none. */
export class Throttle {
  private sweptAt = 0;

  constructor(
    private readonly database: SqlDatabase,
    private readonly settings: SecuritySettings['throttle'],
  ) {}

  /**
   * Counts an attempt before it is made, so that guesses sent at once cannot all get in first.
   * @returns the seconds to wait, or 0 if it may go ahead
   */
  async count(attempt: Attempt): Promise<number> {
    const { attempts, perAccount, perAddress } = this.settings;
    const { address, pair, account } = keysOf(attempt);
    const now = Date.now();
    await this.sweep(now);

    // A refusal ends the counting, so one address can neither fill the table nor lock an account for everyone.
    return this.apart(
      async () =>
        (await this.add(address, perAddress, now)) ||
        (await this.add(pair, attempts, now)) ||
        (await this.add(account, perAccount, now)),
    );
  }

  /** Takes back an attempt that succeeded, and the earlier ones on that account from that address. */
  async forgive(attempt: Attempt): Promise<void> {
    const { address, pair, account } = keysOf(attempt);
    const takeBack = 'UPDATE security_attempt SET attempts = attempts - 1 WHERE id = ? AND attempts > 0';

    // Rows are locked in the same order as in `count`.
    await this.apart(async () => {
      await this.database.execute(takeBack, [address]);
      await this.database.execute('UPDATE security_attempt SET attempts = 0 WHERE id = ?', [pair]);
      await this.database.execute(takeBack, [account]);
    });
  }

  private async add(id: string, limit: number, now: number): Promise<number> {
    const { database } = this;
    const end = now + this.settings.window * 1000;

    await database.execute(
      `INSERT INTO security_attempt (id, attempts, expires_at) VALUES (?, 1, ?) ${orUpdate(database, 'id')}
       attempts = CASE WHEN security_attempt.expires_at <= ? THEN 1 ELSE security_attempt.attempts + 1 END,
       expires_at = CASE WHEN security_attempt.expires_at <= ? THEN ? ELSE security_attempt.expires_at END`,
      [id, end, now, now, end],
    );

    const [row = []] = await database.query('SELECT attempts, expires_at FROM security_attempt WHERE id = ?', [id]);
    return Number(row[0]) <= limit ? 0 : Math.ceil((Number(row[1]) - now) / 1000);
  }

  private async sweep(now: number): Promise<void> {
    if (now - this.sweptAt < SWEEP_INTERVAL) return;

    this.sweptAt = now;
    await this.apart(() => this.database.execute('DELETE FROM security_attempt WHERE expires_at <= ?', [now]));
  }

  /** A caller's rollback must not undo the count. */
  private async apart<T>(work: () => Promise<T>, retries = 2): Promise<T> {
    try {
      return await withTransaction({ propagation: 'new' }, work);
    } catch (error) {
      // The sweep locks rows in an order of its own.
      if (retries === 0 || (error as { code?: string }).code !== 'E_TRANSACTION_CONFLICT') throw error;
      return this.apart(work, retries - 1);
    }
  }
}

// People type passwords into the wrong field, so no name is stored as it is.
function keysOf({ purpose, username, address = '' }: Attempt): Record<'address' | 'pair' | 'account', string> {
  const name = username.normalize('NFKC').trim().toLowerCase();
  const network = networkOf(address);

  return {
    address: digest(purpose, 'address', network),
    pair: digest(purpose, 'pair', network, name),
    account: digest(purpose, 'account', name),
  };
}

/** One subscriber has a whole /64 of IPv6 addresses. */
function networkOf(address: string): string {
  if (!isIPv6(address) || address.includes('.')) return address.replace(/^::ffff:/i, '');

  const [before = [], after = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const groups = [...before, ...Array<string>(8 - before.length - after.length).fill('0'), ...after];
  return groups
    .slice(0, 4)
    .map((group) => parseInt(group, 16))
    .join(':');
}
