import {
  currentTransaction,
  Domain,
  NotTransactional,
  Transactional,
  withTransaction,
  beginSandbox,
} from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Property } from '@sangreal/validation';
import type { DataSource } from 'typeorm';
import { signal, storeForSuite, strictly, withStore } from '../support/store';

class Entry extends Domain {
  @Property({ unique: true }) name!: string;
  @Property() amount: number = 0;
}

const add = (name: string) => Entry.create({ name }).save(strictly);
const names = async () => (await Entry.list({ sort: 'name' })).map(({ name }) => name);
const fail = (): never => {
  throw new Error('Failed on purpose');
};
const failing = (work: Promise<unknown>) => expect(work).rejects.toThrow('Failed on purpose');

class LedgerService {
  arrow = async () => (await add('arrow'), fail());

  async addTwo(fails: boolean) {
    await add('one');
    await add('two');
    return fails ? fail() : 'done';
  }

  sum(a: number, b: number) {
    return a + b;
  }

  @NotTransactional()
  async loose() {
    await add('loose');
    fail();
  }

  @Transactional({ readOnly: true })
  async sneak() {
    await add('sneak');
  }
}

class PlainService {
  static transactional = false;

  async loose() {
    await add('plain');
    fail();
  }

  @Transactional()
  async strict() {
    await add('strict');
    fail();
  }
}

describeEachDatabase('transactions', (databases) => {
  const store = storeForSuite(databases, [Entry], {
    services: [LedgerService, PlainService],
    dataSource: { pool: { max: 4 } },
  });
  const bean = <T>(name: string) => store().application.beans.get<T>(name);
  beforeEach(() => store().sql('DELETE FROM "entry"'));

  it('commits and gives the result, or rolls back and rethrows', async () => {
    expect(await Entry.withTransaction(async () => (await add('kept')).name)).toBe('kept');
    await failing(Entry.withTransaction(async () => (await add('lost'), fail())));
    await Entry.withTransaction(async (status) => (await add('unwanted'), status.setRollbackOnly()));

    expect(await names()).toEqual(['kept']);
  });

  it('takes no connection until its first statement', async () => {
    expect(await store().statements(() => withTransaction(() => 1), { control: true })).toEqual([]);
  });

  it("never lets one request's rollback undo, or show, another's write", async () => {
    const [written, release] = [signal(), signal()];
    const doomed = store().unit(() =>
      withTransaction(async () => (await add('doomed'), written.give(), await release.promise, fail())),
    );

    await written.promise;
    const others = Promise.all([
      store().unit(() => add('plain')),
      store().unit(() => withTransaction(() => add('own'))),
      store().unit(names),
    ]);
    release.give();

    await failing(doomed);
    expect((await others)[2]).not.toContain('doomed');
    expect(await names()).toEqual(['own', 'plain']);
  });

  it('gives the right rows for 40 concurrent writes, in more transactions than there are connections', async () => {
    const results = await Promise.allSettled(
      Array.from({ length: 40 }, (_, index) =>
        index % 4 === 0
          ? add(`${index}`)
          : withTransaction(async () => (await add(`${index}`), await names(), index % 2 && fail())),
      ),
    );

    expect(results.filter(({ status }) => status === 'rejected')).toHaveLength(20);
    expect(await names()).toEqual(Array.from({ length: 20 }, (_, index) => `${index * 2}`).sort());
  });

  it('undoes only an inner transaction that fails, even beside others, and all of them with the outer one', async () => {
    await withTransaction(async () => {
      await Promise.allSettled([
        withTransaction(async () => (await add('a'), fail())),
        withTransaction(() => add('b')),
        add('c'),
      ]);
    });
    await failing(withTransaction(async () => (await withTransaction(() => add('inner')), fail())));

    expect(await names()).toEqual(['b', 'c']);
  });

  it('keeps a new transaction, and its ids, when the one around it rolls back', async () => {
    let audit!: Entry;
    await failing(
      withTransaction(async () => {
        await add('outer');
        await withTransaction(async () => {
          audit = await Entry.withNewTransaction(() => add('audit'));
          await failing(Entry.withNewTransaction(async () => (await add('failed audit'), fail())));
          fail();
        });
      }),
    );

    expect(await Entry.list()).toEqual([audit]);
  });

  // On a server, the inner transaction would wait for the outer one's lock.
  if (databases.kind === 'sqlite') {
    it('says so when a new transaction built on what was then rolled back, and keeps the others', async () => {
      const entry = await add('shared');
      const raise = async () => Object.assign((await Entry.get(entry.id))!, { amount: 2 }).save(strictly);

      const outer = withTransaction(async () => {
        await Object.assign(entry, { amount: 1 }).save(strictly);
        await Entry.withNewTransaction(async () => (await add('with it'), raise()));
        await Entry.withNewTransaction(() => add('unrelated'));
        fail();
      });

      await expect(outer).rejects.toMatchObject({
        code: 'E_NEW_TRANSACTION_LOST',
        cause: { message: 'Failed on purpose' },
      });
      expect(await Entry.list()).toMatchObject([{ amount: 0 }, { name: 'unrelated' }]);
    });
  }

  it('goes back to a savepoint', async () => {
    await withTransaction(async (status) => {
      await add('before');
      const savepoint = await status.createSavepoint();
      const undone = await add('after');

      await status.rollbackToSavepoint(savepoint);
      expect(undone.id).toBeUndefined();
      await status.releaseSavepoint(savepoint);
      await expect(status.rollbackToSavepoint(savepoint)).rejects.toMatchObject({ code: 'E_UNKNOWN_SAVEPOINT' });
    });
    expect(await names()).toEqual(['before']);
  });

  it('never claims a commit after a statement failed and stored nothing', async () => {
    const outcome = await withTransaction(async () => {
      await add('first');
      await store()
        .sql('SELECT "missing" FROM "nowhere"')
        .catch(() => undefined);
    }).then(
      () => 'committed',
      (error) => error.code,
    );

    expect([outcome, await names()]).toEqual(
      databases.kind === 'postgres' ? ['E_TRANSACTION_FAILED', []] : ['committed', ['first']],
    );
  });

  it('puts objects back after a rollback, so that they can be saved again and are not found as they were changed', () =>
    store().unit(async () => {
      const entry = await add('old');
      entry.amount = 5;
      await failing(withTransaction(async () => (await entry.save(), await entry.delete(), fail())));

      expect([entry.version, entry.isDirty()]).toEqual([0, true]);
      expect((await Entry.get(entry.id))!.amount).toBe(0);
      await entry.save(strictly);
      expect(await Entry.get(entry.id)).toMatchObject({ amount: 5, version: 1 });
    }));

  it('tells commit from rollback, once the outermost transaction has ended', async () => {
    const heard: string[] = [];
    const listen = (name: string) => {
      currentTransaction()!.afterCommit(async () => heard.push(`${name} committed ${await Entry.count()}`));
      currentTransaction()!.afterRollback(() => heard.push(`${name} rolled back`));
    };

    await withTransaction(async (status) => {
      status.afterCommit(fail);
      await withTransaction(async () => (await add('a'), listen('inner')));
      await failing(withTransaction(async () => (listen('failed'), fail())));
      heard.push('outer ends');
    });
    await failing(withTransaction(async () => (await withTransaction(() => listen('second')), fail())));

    expect(heard).toEqual(['failed rolled back', 'outer ends', 'inner committed 1', 'second rolled back']);
    expect(currentTransaction()).toBeUndefined();
  });

  it('stores nothing of the branches of a Promise.all that run on after one has failed', async () => {
    const ended = signal();
    let branches: Promise<unknown>[] = [];

    const work = withTransaction(() => {
      const later = [
        () => add('late'),
        () => withTransaction(() => add('nested')),
        () => Entry.withNewTransaction(() => add('new')),
      ];
      branches = [add('early'), ...later.map((step) => ended.promise.then(step))];
      return Promise.all([...branches, Promise.resolve().then(fail)]);
    });
    await failing(work);
    ended.give();

    const [, late] = await Promise.allSettled(branches);
    expect([late, await names()]).toMatchObject([{ reason: { code: 'E_TRANSACTION_ENDED' } }, ['new']]);
  });

  it('lets work that nobody awaited run on its own after a commit', async () => {
    const ended = signal();
    let late!: Promise<unknown>;

    await withTransaction(async () => {
      await names();
      late = ended.promise.then(() => add('late'));
    });
    ended.give();
    await late;
    expect(await names()).toEqual(['late']);
  });

  it('loses no increment under locks', async () => {
    const { id } = await add('counter');
    const increment = (index: number) =>
      withTransaction(async () => {
        const entry = index % 2 ? (await Entry.lock(id))! : await (await Entry.get(id))!.lock();
        entry.amount++;
        await entry.save(strictly);
      });

    await Promise.all(Array.from({ length: 12 }, (_, index) => increment(index)));
    expect(await Entry.get(id)).toMatchObject({ amount: 12, version: 12 });
    await expect((await Entry.get(id))!.lock()).rejects.toMatchObject({ code: 'E_NO_TRANSACTION' });
  });

  it('refuses unknown options, and a change of isolation in mid-transaction', async () => {
    await expect(withTransaction({ isolation: 'serialisable' as any }, fail)).rejects.toThrow(
      'Did you mean "serializable"?',
    );
    await withTransaction(async () => {
      await names();
      await expect(withTransaction({ isolation: 'serializable' }, names)).rejects.toMatchObject({
        code: 'E_ISOLATION_CONFLICT',
      });
    });
  });

  if (databases.kind !== 'sqlite') {
    it.each([
      [undefined, 1],
      ['repeatable read', 0],
    ] as const)('with the isolation %s sees %d of the rows committed meanwhile', async (isolation, seen) => {
      const count = await withTransaction({ isolation }, async () => {
        await Entry.count();
        await store().unit(() => add('meanwhile'));
        return Entry.count();
      });
      expect(count).toBe(seen);
    });

    it('ends a deadlock with a conflict for one side, whose later statements store nothing', async () => {
      const ids = [(await add('a')).id, (await add('b')).id];
      const locked = [signal(), signal()];

      const results = await Promise.allSettled(
        [0, 1].map((side) =>
          withTransaction(async () => {
            await Entry.lock(ids[side]);
            locked[side].give();
            await locked[1 - side].promise;
            await Entry.lock(ids[1 - side]).catch((error) => expect(error.code).toBe('E_TRANSACTION_CONFLICT'));
            await add(`side ${side}`);
          }),
        ),
      );
      expect(results.flatMap((result) => (result.status === 'rejected' ? result.reason.fault : []))).toEqual([
        'conflict',
      ]);
      expect(await Entry.count()).toBe(3);
    });
  }

  it("runs a service's async methods in transactions, unless it says otherwise", async () => {
    const [ledger, plain] = [bean<LedgerService>('ledgerService'), bean<PlainService>('plainService')];

    for (const call of [
      () => ledger.addTwo(true),
      ledger.arrow,
      () => ledger.loose(),
      () => plain.loose(),
      () => plain.strict(),
    ])
      await failing(call());
    await expect(ledger.sneak()).rejects.toMatchObject({ code: 'E_READ_ONLY_TRANSACTION' });
    expect(await names()).toEqual(['loose', 'plain']);
    expect([await ledger.addTwo(false), ledger.sum(1, 2)]).toEqual(['done', 3]);
  });

  it("makes TypeORM's DataSource join the current transaction, and ours join none of its", async () => {
    const dataSource = bean<DataSource>('dataSource');
    const row = (name: string) => ({ name, version: 0, amount: 0 });

    await Promise.all(
      Array.from({ length: 8 }, (_, index) =>
        failing(
          withTransaction(
            async () => (await names(), await dataSource.getRepository('Entry').insert(row(`${index}`)), fail()),
          ),
        ),
      ),
    );
    await failing(dataSource.transaction(async (manager) => (await manager.insert('Entry', row('undone')), fail())));
    await dataSource.getRepository('Entry').save(row('saved'));

    expect(await dataSource.query('SELECT name FROM entry')).toEqual([{ name: 'saved' }]);
  });

  it('rolls back all that ran in a sandbox, from any context', async () => {
    const rollBack = beginSandbox(store().application);
    const committed = jest.fn();

    await add('direct');
    await store().unit(() => withTransaction(async (status) => (await add('unit'), status.afterCommit(committed))));
    await Entry.withNewTransaction(() => add('new'));
    await failing(bean<LedgerService>('ledgerService').addTwo(true));
    expect([await names(), committed.mock.calls.length]).toEqual([['direct', 'new', 'unit'], 1]);

    await rollBack();
    expect(await names()).toEqual([]);
  });

  it('gives a clear error when no connection comes free, and then recovers', async () => {
    await withStore(
      await databases.create(),
      [Entry],
      { dataSource: { lockTimeout: 200, pool: { max: 1, timeout: 1500 } } },
      (other) =>
        other.unit(async () => {
          await withTransaction(async () => {
            await add('holder');
            const code = databases.kind === 'sqlite' ? 'E_LOCK_TIMEOUT' : 'E_POOL_TIMEOUT';
            await expect(other.unit(names)).rejects.toMatchObject({ code, fault: 'unavailable' });
          });
          expect(await names()).toEqual(['holder']);
        }),
    );
  });

  it('rolls back a transaction that is stuck, and frees its connection', async () => {
    await withStore(
      await databases.create(),
      [Entry],
      { dataSource: { idleTransactionTimeout: 100, pool: { max: 1 } } },
      async (other) => {
        const stuck = withTransaction(async () => {
          await other.sql(`INSERT INTO "entry" ("version", "name", "amount") VALUES (0, 'stuck', 0)`);
          await other.unit(() =>
            other.sql(`INSERT INTO "entry" ("version", "name", "amount") VALUES (0, 'waited', 0)`),
          );
        });

        await expect(stuck).rejects.toMatchObject({ code: 'E_TRANSACTION_TIMEOUT' });
        expect(await names()).toEqual(['waited']);
      },
    );
  });
});
