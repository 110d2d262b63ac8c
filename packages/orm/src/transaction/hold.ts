import type { Database, Lease } from '../connection/database';
import { alreadyEnded, stayedIdle } from './errors';
import type { Isolation } from './options';
import type { Transaction } from './transaction';
import type { Survivor, Write } from './transaction-log';

interface HoldOptions {
  readonly isolation: Isolation | undefined;
  readonly readOnly: boolean;
  readonly independent: boolean;
  /** It may stay idle for any length of time. */
  readonly patient: boolean;
}

/** A begun transaction or savepoint, as the database sees it: the statements that begin and end it. */
export class Hold {
  /** SQLite runs an independent transaction as a savepoint, and repeats its writes if the outer one rolls back. */
  readonly recordsWrites: boolean;
  private readonly top: Hold;
  private savepoint: string | undefined;
  private savepointCount = 0;
  private lost: Error | undefined;
  private broken = false;
  private ended = false;
  private idleTimer: NodeJS.Timeout | undefined;

  private constructor(
    private readonly database: Database,
    private readonly lease: Lease,
    outer: Hold | undefined,
    independent: boolean,
  ) {
    this.top = outer?.top ?? this;
    this.recordsWrites = outer !== undefined && (independent || outer.recordsWrites);
  }

  /** Takes over the lease, which is a turn of the transaction that holds `outer`, if there is one. */
  static async begin(database: Database, lease: Lease, outer: Hold | undefined, options: HoldOptions): Promise<Hold> {
    const hold = new Hold(database, lease, outer, options.independent);
    const { connection, settings } = database;

    try {
      if (outer) hold.savepoint = await hold.createSavepoint();
      else await hold.send(...connection.driver.begin(options.isolation?.toUpperCase(), options.readOnly));
    } catch (error) {
      database.giveBack(lease, true);
      throw error;
    }

    if (!outer && !options.patient && settings.idleTransactionTimeout > 0) {
      hold.idleTimer = setTimeout(() => void hold.expire(), settings.idleTransactionTimeout).unref();
    }
    return hold;
  }

  /** The transaction that this is a savepoint of. */
  get host(): Transaction | undefined {
    return this.lease.transaction;
  }

  /** The error that cost the whole transaction. */
  get loss(): Error | undefined {
    return this.top.lost ?? (this.top.ended ? alreadyEnded() : undefined);
  }

  lose(error: Error): void {
    this.top.lost ??= error;
  }

  touch(): void {
    this.top.idleTimer?.refresh();
  }

  async createSavepoint(): Promise<string> {
    const name = `sangreal_${++this.top.savepointCount}`;
    await this.send(`SAVEPOINT ${name}`);
    return name;
  }

  releaseSavepoint(name: string): Promise<void> {
    return this.send(`RELEASE SAVEPOINT ${name}`);
  }

  /** @returns the survivors whose writes could be repeated */
  async rollbackTo(name: string, survivors: readonly Survivor[]): Promise<readonly Survivor[]> {
    await this.send(`ROLLBACK TO SAVEPOINT ${name}`);
    return this.repeat(survivors);
  }

  commit(): Promise<void> {
    clearTimeout(this.idleTimer);
    return this.savepoint ? this.releaseSavepoint(this.savepoint) : this.send('COMMIT');
  }

  /**
   * It never rejects: what cannot be rolled back is lost with its connection.
   * @returns the survivors that are kept, or that the transaction around it may yet keep
   */
  async rollback(survivors: readonly Survivor[]): Promise<readonly Survivor[]> {
    if (this.savepoint && this.loss) return survivors;

    try {
      if (this.savepoint) {
        const kept = await this.rollbackTo(this.savepoint, survivors);
        await this.releaseSavepoint(this.savepoint);
        return kept;
      }
      if (!this.ended) {
        clearTimeout(this.idleTimer);
        await this.send('ROLLBACK');
        return await this.repeat(survivors);
      }
    } catch (error) {
      this.top.broken = true;
      this.lose(error as Error);
    }
    return this.savepoint ? survivors : [];
  }

  /** Gives the connection back. An inner transaction that is still running can no longer use it. */
  end(): void {
    if (this.ended) return;

    this.ended = true;
    this.idleTimer = undefined;
    this.database.giveBack(this.lease, this.broken);
  }

  private async send(...statements: string[]): Promise<void> {
    if (this.top.ended) throw this.loss;
    for (const sql of statements) await this.database.control(this.lease.link, sql);
  }

  private async repeat(survivors: readonly Survivor[]): Promise<Survivor[]> {
    const kept: Survivor[] = [];

    for (const survivor of survivors) {
      await this.send('SAVEPOINT sangreal_repeat');
      if (await this.repeatsAlike(survivor.writes)) kept.push(survivor);
      else await this.send('ROLLBACK TO SAVEPOINT sangreal_repeat');
      await this.send('RELEASE SAVEPOINT sangreal_repeat');
    }
    return kept;
  }

  /** A write that is now refused, or that no longer finds its row, was built on what has been undone. */
  private async repeatsAlike(writes: readonly Write[]): Promise<boolean> {
    try {
      for (const { sql, values, matched } of writes) {
        const { affected } = await this.lease.link.run(sql, values);
        if (matched && affected === 0) return false;
      }
      return true;
    } catch {
      return false;
    }
  }

  private async expire(): Promise<void> {
    if (this.lease.link.busy) return this.touch();

    this.lose(stayedIdle(this.database.settings.idleTransactionTimeout));
    await this.rollback([]);
    this.end();
  }
}
