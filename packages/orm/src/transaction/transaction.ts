import type { Database, Lease } from '../connection/database';
import { Gate } from '../connection/gate';
import type { Damage } from '../connection/pools/pool';
import type { MaybePromise } from '../connection/statement';
import { alreadyEnded, cannotGoOn, isolationConflict, newTransactionLost, outlivedRollback } from './errors';
import { readOnlyWrite, unknownSavepoint, waitedForInner } from './errors';
import { Hold } from './hold';
import type { Savepoint, TransactionOptions, TransactionStatus } from './options';
import { runCallbacks, survivorsIn, undoAll, writesIn, type LogEntry } from './transaction-log';

const READS = /^\s*(?:select|with|values|show|explain|pragma)\b/i;

/**
 * A transaction, or a savepoint in another. It takes a connection only for its first statement.
 * Its statements and inner transactions take turns, so that a rollback never undoes a neighbour's work.
 */
export class Transaction implements TransactionStatus {
  readonly readOnly: boolean;
  private readonly gate: Gate;
  private entries: LogEntry[] = [];
  private savepoints: { readonly savepoint: Savepoint; readonly position: number }[] = [];
  private hold: Hold | undefined;
  private turn: Lease | undefined;
  private open = true;
  private rollbackOnly = false;
  private rolledBack = false;
  private wrote = false;
  /** A failed statement has made the database refuse the rest of this part. */
  private failure: Error | undefined;

  constructor(
    readonly database: Database,
    private options: TransactionOptions = {},
    private readonly parent: Transaction | undefined = database.begunAround() ?? database.sandbox,
  ) {
    this.readOnly = options.readOnly === true || (!this.independent && parent?.nearestOpen()?.readOnly === true);
    this.gate = new Gate(database.settings.lockTimeout, waitedForInner, { onlyWhenStuck: true });
  }

  /** Whether it, or one around it, may hold changes that others cannot see yet. */
  get hasWritten(): boolean {
    return this.wrote || (this.parent?.nearestOpen()?.hasWritten ?? false);
  }

  /** Whether it may see the database as it was a while ago. */
  get readsSnapshot(): boolean {
    const { isolation } = this.options;
    if (isolation === 'repeatable read' || isolation === 'serializable') return true;
    return !this.independent && (this.parent?.readsSnapshot ?? false);
  }

  /** Whether it, or one around it, has a connection that other work may be waiting for. */
  get holdsConnection(): boolean {
    return !this.isSandbox && ((this.open && this.hold !== undefined) || (this.parent?.holdsConnection ?? false));
  }

  /** Whether its commit is the last word on its work. */
  get isOutermost(): boolean {
    const around = this.parent?.nearestOpen();
    return this.independent || !around || around.isSandbox;
  }

  nearestOpen(): Transaction | undefined {
    return this.open ? this : this.parent?.nearestOpen();
  }

  setRollbackOnly(): void {
    this.rollbackOnly = true;
  }

  isRollbackOnly(): boolean {
    return this.rollbackOnly;
  }

  /** With `first`, it runs before the application's callbacks, which may be slow, or read what it puts right. */
  afterCommit(run: () => unknown, { first = false } = {}): void {
    const entry = { kind: 'afterCommit', run, first } as const;
    if (this.isSandbox) void runCallbacks([entry], 'afterCommit', this.database.log);
    else this.entries.push(entry);
  }

  afterRollback(run: () => unknown): void {
    this.entries.push({ kind: 'afterRollback', run });
  }

  /** Puts something in memory back as it was, should the work be rolled back. */
  onUndo(run: () => void): void {
    this.entries.push({ kind: 'undo', run });
  }

  async createSavepoint(): Promise<Savepoint> {
    this.refuseIfEnded();
    await this.takeTurn();
    try {
      const savepoint = { name: await (this.hold as Hold).createSavepoint() };
      this.savepoints.push({ savepoint, position: this.entries.length });
      return savepoint;
    } finally {
      this.endTurn();
    }
  }

  async rollbackToSavepoint(savepoint: Savepoint): Promise<void> {
    const { undone, kept } = await this.atSavepoint(savepoint, async (hold, index, position) => {
      const kept = await hold.rollbackTo(savepoint.name, survivorsIn(this.entries.slice(position)));
      this.savepoints.length = index + 1;
      this.failure = undefined;

      const undone = this.entries.splice(position);
      this.entries = this.entries.concat(kept);
      return { undone, kept };
    });

    undoAll(undone);
    await runCallbacks(undone, 'afterRollback', this.database.log);
    if (kept.length < survivorsIn(undone).length) throw newTransactionLost(undefined);
  }

  releaseSavepoint(savepoint: Savepoint): Promise<void> {
    return this.atSavepoint(savepoint, async (hold, index) => {
      await hold.releaseSavepoint(savepoint.name);
      this.savepoints.length = index;
    });
  }

  /** Waits until nothing else of this transaction is running. The caller must give the lease back. */
  takeTurn(): MaybePromise<Lease> {
    const waiting = this.gate.enter();
    if (waiting || !this.turn || !this.open || this.failure || this.hold?.loss) return this.awaitTurn(waiting);
    return this.turn;
  }

  endTurn(): void {
    this.hold?.touch();
    this.gate.leave();
  }

  /** When one branch of a `Promise.all` fails, the others run on after the rollback, and must store nothing. */
  refuseWriteAfterRollback(sql: string): void {
    if (this.abandoned && !READS.test(sql)) throw outlivedRollback();
  }

  willExecute(sql: string): void {
    if (this.readOnly && !READS.test(sql)) throw readOnlyWrite();
    this.wrote = true;
  }

  didExecute(sql: string, values: readonly unknown[], matched = false): void {
    if (this.hold?.recordsWrites && !/^\s*select\b/i.test(sql))
      this.entries.push({ kind: 'write', sql, values, matched });
  }

  statementFailed(error: Error, damage: Damage): void {
    if (damage === 'savepoint') this.failure = error;
    if (damage === 'transaction') this.hold?.lose(error);
  }

  /** Commits, or rolls back if that was asked for. When it cannot commit, it rolls back and throws. */
  async commit(): Promise<void> {
    if (this.rollbackOnly) return this.rollback();

    try {
      await this.close();
      this.refuseIfFailed();
      await this.hold?.commit();
    } catch (error) {
      this.rolledBack = true;
      await this.undo(error);
      throw error;
    }
    await this.passOn();
  }

  async rollback(cause?: unknown): Promise<void> {
    this.rolledBack = true;

    // The error that caused the rollback is the one to report.
    await this.close().catch(() => undefined);
    await this.undo(cause);
  }

  private get abandoned(): boolean {
    return this.rolledBack || (this.options.propagation !== 'new' && (this.parent?.abandoned ?? false));
  }

  private get isSandbox(): boolean {
    return this.database.sandbox === this;
  }

  /** In a sandbox nothing may commit on its own. */
  private get independent(): boolean {
    return this.options.propagation === 'new' && !this.database.sandbox;
  }

  private async awaitTurn(waiting: Promise<void> | undefined): Promise<Lease> {
    await waiting;

    // Work that nobody awaited may outlive its transaction.
    if (!this.open) {
      this.gate.leave();
      if (this.abandoned) throw outlivedRollback();
      return this.database.lease(this.nearestOpen());
    }

    try {
      this.refuseIfFailed();
      return (this.turn ??= await this.begin());
    } catch (error) {
      this.gate.leave();
      throw error;
    }
  }

  private async begin(): Promise<Lease> {
    const { database, independent, readOnly } = this;
    const { isolation } = this.options;
    const around = independent ? this.holderOfOnlyConnection() : this.parent?.nearestOpen();
    if (isolation && !independent) around?.requireIsolation(isolation);

    const lease = await database.lease(around);
    const outer = lease.transaction?.hold;
    this.hold = await Hold.begin(database, lease, outer, { isolation, readOnly, independent, patient: this.isSandbox });
    return { link: lease.link, transaction: this };
  }

  // SQLite has one writer, so a transaction that waited for the one around it would wait for ever.
  private holderOfOnlyConnection(): Transaction | undefined {
    if (this.database.connection.address.dialect !== 'sqlite') return undefined;

    let above = this.parent;
    while (above && !(above.open && above.hold)) above = above.parent;
    return above;
  }

  private requireIsolation(isolation: NonNullable<TransactionOptions['isolation']>): void {
    if (this.isSandbox || this.options.isolation === isolation) return;

    if (this.hold || this.options.isolation) throw isolationConflict(isolation);
    this.options = { ...this.options, isolation };
  }

  /** Lets what is running finish, and sends whatever comes later elsewhere. */
  private async close(): Promise<void> {
    try {
      await this.gate.enter();
      this.gate.leave();
    } finally {
      this.open = false;
    }
  }

  private async passOn(): Promise<void> {
    const { entries, database } = this;
    const host = this.hold ? this.hold.host : this.independent ? undefined : this.parent?.nearestOpen();
    const final = !host || this.independent || host.isSandbox;

    if (host) host.wrote ||= this.wrote;
    if (host && this.independent) {
      const writes = writesIn(entries);
      if (writes.length > 0) host.entries.push({ kind: 'survivor', writes });
    } else if (host) {
      for (const entry of entries) if (!final || entry.kind !== 'afterCommit') host.entries.push(entry);
    }

    this.entries = [];
    this.hold?.end();
    if (final && entries.length > 0) await runCallbacks(entries, 'afterCommit', database.log);
  }

  private async undo(cause: unknown): Promise<void> {
    const { entries, hold } = this;
    const survivors = survivorsIn(entries);

    const kept = (await hold?.rollback(survivors)) ?? [];
    for (const survivor of kept) hold?.host?.entries.push(survivor);
    undoAll(entries);

    this.entries = [];
    hold?.end();
    await runCallbacks(entries, 'afterRollback', this.database.log);
    if (kept.length < survivors.length) throw newTransactionLost(cause);
  }

  private async atSavepoint<T>(
    savepoint: Savepoint,
    work: (hold: Hold, index: number, position: number) => Promise<T>,
  ): Promise<T> {
    this.refuseIfEnded();
    await this.gate.enter();
    try {
      const index = this.savepoints.findIndex((mark) => mark.savepoint === savepoint);
      const mark = this.savepoints[index];
      if (mark && this.hold) return await work(this.hold, index, mark.position);

      throw unknownSavepoint();
    } finally {
      this.endTurn();
    }
  }

  private refuseIfEnded(): void {
    if (!this.open) throw alreadyEnded();
  }

  private refuseIfFailed(): void {
    const cause = this.hold?.loss ?? this.failure;
    if (cause) throw cannotGoOn(cause);
  }
}
