import { Context, SangrealError, type Application, type Class, type Logger } from '@sangreal/core';
import { Connection } from './connection/connection';
import { Database } from './connection/database';
import type { DataSourceSettings } from './connection/settings';
import type { MaybePromise } from './connection/statement';
import type { Table } from './model/columns';
import type { EntityModel } from './model/entity-model';
import { Models } from './model/models';
import { DomainEvents } from './persistence/events';
import { SESSION, Session } from './persistence/session';
import { tablesOf } from './plugin-api/plugin-tables';
import { Schema } from './schema/schema';
import type { Dialect } from './sql/dialects/dialect';
import type { Transaction } from './transaction/transaction';
import { runTransaction } from './transaction/with-transaction';

/** Hears of each statement of a save or a delete. For a join table there is no model. */
export type WriteListener = (
  tables: readonly Table[],
  model: EntityModel | undefined,
  id: unknown,
) => MaybePromise<void>;

const orms = new WeakMap<Application, Orm>();

/** One application's models, database and listeners. */
export class Orm {
  readonly settings: DataSourceSettings;
  readonly log: Logger;
  readonly dialect: Dialect;
  readonly database: Database;
  readonly models: readonly EntityModel[];
  readonly schema: Schema;
  readonly events = new DomainEvents();
  private readonly byClass: Models;
  private readonly writeListeners: WriteListener[] = [];

  constructor(readonly application: Application) {
    this.settings = application.config.dataSource;
    this.log = application.logger('sangreal.orm');
    this.byClass = Models.of(application);
    this.models = this.byClass.all;
    this.database = new Database(Connection.of(application), this.settings, this.log);
    this.dialect = this.database.connection.driver.dialect;
    this.schema = new Schema(tablesOf(application), this.database);
    orms.set(application, this);
  }

  static current(): Orm {
    return Orm.of(Context.current().application);
  }

  static of(application: Application): Orm {
    const orm = orms.get(application);
    if (orm) return orm;

    throw new SangrealError('E_NO_ORM', 'The plugin "orm" has not started in this application.', {
      hint: 'Use domain classes from BootStrap on, and in a plugin from doWithApplicationContext on.',
    });
  }

  static find(application: Application): Orm | undefined {
    return orms.get(application);
  }

  model(type: Class): EntityModel {
    return this.byClass.get(type);
  }

  transaction(): Transaction | undefined {
    return this.database.transaction();
  }

  withTransaction<T>(work: () => T): Promise<Awaited<T>> {
    return runTransaction({}, work);
  }

  /** Outside a unit of work nothing would ever empty a session, so each use gets a new one. */
  session(): Session {
    return this.sharedSession() ?? new Session(this);
  }

  /** The session of this request, script or `withSession`, if the code runs in one. */
  sharedSession(): Session | undefined {
    const context = Context.find();
    if (context?.application !== this.application) return undefined;

    let session = context.get(SESSION);
    if (!session && context.unit) (session = new Session(this)).shareIn(context.unit);
    return session;
  }

  onWrite(listener: WriteListener): void {
    this.writeListeners.push(listener);
  }

  notifyWrite(tables: readonly Table[], model: EntityModel | undefined, id: unknown): Promise<unknown> | undefined {
    let waiting: Promise<unknown> | undefined;
    for (const listener of this.writeListeners) {
      const result = listener(tables, model, id);
      if (result) waiting = waiting ? Promise.all([waiting, result]) : result;
    }
    return waiting;
  }
}
