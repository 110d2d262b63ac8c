import { Context, SangrealError, type Application } from '@sangreal/core';
import { TRANSACTION } from '../connection/database';
import { Orm } from '../orm';
import { Session, type DomainSession } from '../persistence/session';
import { checkTransactionOptions, type TransactionOptions, type TransactionStatus } from './options';
import { Transaction } from './transaction';

export type TransactionWork<T> = (status: TransactionStatus) => T;

/**
 * Runs work in a transaction, which every query inside it joins. It commits when the work returns, and rolls back
 * when the work throws. Inside another transaction it is a savepoint.
 */
export function withTransaction<T>(work: TransactionWork<T>): Promise<Awaited<T>>;
export function withTransaction<T>(options: TransactionOptions, work: TransactionWork<T>): Promise<Awaited<T>>;
export function withTransaction<T>(
  first: TransactionOptions | TransactionWork<T>,
  second?: TransactionWork<T>,
): Promise<Awaited<T>> {
  return typeof first === 'function' ? runTransaction({}, first) : runTransaction(first, second as TransactionWork<T>);
}

/** The running transaction, if there is one. */
export function currentTransaction(): TransactionStatus | undefined {
  return Orm.current().transaction();
}

export async function runTransaction<T>(options: TransactionOptions, work: TransactionWork<T>): Promise<Awaited<T>> {
  checkTransactionOptions(options);
  if (typeof work !== 'function') {
    throw new SangrealError('E_INVALID_OPTION', 'A transaction needs a function to run.', {
      hint: 'Put any options before it.',
    });
  }

  const orm = Orm.current();

  // An independent transaction must not see, or save, what the one around it has in memory.
  const session = options.propagation === 'new' && orm.transaction() ? new Session(orm) : orm.session();
  const transaction = new Transaction(orm.database, options);
  const context = contextOf(transaction, session);

  // Changes that were made for work which failed must not be found by a later query, nor flushed.
  const earlier = session.flushMode === 'manual' || transaction.isOutermost ? undefined : new Set(session.changed());
  const rollBack = (cause?: unknown): Promise<void> => {
    const changed = earlier || transaction.isOutermost ? session.changed() : [];
    for (const object of changed) if (!earlier?.has(object)) session.evict(object);
    return transaction.rollback(cause);
  };

  let result: Awaited<T>;
  try {
    result = await context.run(() => work(transaction));
    if (
      session.flushMode !== 'manual' &&
      !transaction.isRollbackOnly() &&
      !transaction.readOnly &&
      transaction.isOutermost
    ) {
      await context.run(() => session.flush());
    }
  } catch (error) {
    await rollBack(error);
    throw error;
  }

  await (transaction.isRollbackOnly() ? rollBack() : transaction.commit());
  return result;
}

/** Makes the statements of one save or delete stand or fall together. */
export async function atomically<T>(session: Session, work: () => Promise<T>): Promise<T> {
  const { database } = session.orm;
  const transaction = new Transaction(database);

  let result: T;
  try {
    result = await contextOf(transaction, session).run(work);
  } catch (error) {
    await transaction.rollback(error);
    throw error;
  }

  await transaction.commit();
  return result;
}

/** Runs work with a session: a new one if asked for, or if there is none. */
export async function withSession<T>(work: (session: DomainSession) => T, { fresh = false } = {}): Promise<Awaited<T>> {
  const orm = Orm.current();
  const shared = fresh ? undefined : orm.sharedSession();
  const session = shared ?? new Session(orm);

  const context = session.shareIn(Context.current().child());
  const result = await context.run(() => work(session));
  if (!shared && session.flushMode === 'auto') await context.run(() => session.flush());
  return result;
}

/**
 * Begins a transaction that all of an application's work joins, in any context, until it is rolled back.
 * Inside it, each outermost transaction acts as if it had committed.
 * @returns the function that rolls it back
 */
export function beginSandbox(application: Application): () => Promise<void> {
  const { database } = Orm.of(application);
  if (database.sandbox)
    throw new SangrealError('E_SANDBOX_OPEN', 'A sandbox is already open.', { hint: 'Roll it back first.' });

  const sandbox = (database.sandbox = new Transaction(database));

  return async () => {
    if (database.sandbox === sandbox) await database.endSandbox();
  };
}

function contextOf(transaction: Transaction, session: Session): Context {
  return session.shareIn(Context.current().child().set(TRANSACTION, transaction));
}
