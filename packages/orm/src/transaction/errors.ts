import { SangrealError } from '@sangreal/core';

export function readOnlyWrite(): SangrealError {
  return new SangrealError('E_READ_ONLY_TRANSACTION', 'A read-only transaction cannot write.', {
    hint: 'Remove "readOnly", or write in withNewTransaction.',
  });
}

export function isolationConflict(isolation: string): SangrealError {
  return new SangrealError('E_ISOLATION_CONFLICT', `A running transaction cannot change to "${isolation}".`, {
    hint: 'Set the isolation on the outermost transaction, or use withNewTransaction.',
  });
}

export function unknownSavepoint(): SangrealError {
  return new SangrealError('E_UNKNOWN_SAVEPOINT', 'This savepoint was released, or belongs to another transaction.');
}

export function alreadyEnded(): SangrealError {
  return new SangrealError('E_TRANSACTION_ENDED', 'The transaction has already ended.');
}

export function outlivedRollback(): SangrealError {
  return new SangrealError('E_TRANSACTION_ENDED', 'This work began in a transaction that has been rolled back.', {
    hint: 'For work that should outlast it, use withNewTransaction.',
  });
}

export function newTransactionLost(cause: unknown): SangrealError {
  const problem =
    'A withNewTransaction had committed, but SQLite could not keep it when the one around it rolled back.';
  return new SangrealError('E_NEW_TRANSACTION_LOST', problem, {
    hint: 'It must not change or refer to rows that the outer transaction has written.',
    cause,
  });
}

export function cannotGoOn(cause: Error): Error {
  const { code, fault } = cause as SangrealError;
  if (code === 'E_TRANSACTION_TIMEOUT' || code === 'E_TRANSACTION_ENDED') return cause;

  return new SangrealError('E_TRANSACTION_FAILED', `The transaction cannot go on after an error. ${cause.message}`, {
    hint: 'To carry on after a failed statement, run it in a withTransaction of its own.',
    cause,
    fault,
  });
}

export function waitedForInner(timeout: number): SangrealError {
  return new SangrealError('E_LOCK_TIMEOUT', `A statement waited ${timeout} ms for its turn in a transaction.`, {
    hint: 'Await each inner transaction or service call before the next, or raise dataSource.lockTimeout.',
    fault: 'unavailable',
  });
}

export function stayedIdle(timeout: number): SangrealError {
  return new SangrealError('E_TRANSACTION_TIMEOUT', `A transaction was rolled back after ${timeout} ms idle.`, {
    hint: 'Keep slow work out of transactions, or raise dataSource.idleTransactionTimeout.',
    fault: 'unavailable',
  });
}
