import { describeEachDatabase } from '@sangreal/test-support';
import { Project } from './project';

// Users have stored what this test writes by hand. It must pass in every later release, unchanged.
describeEachDatabase('the first format of the history', ({ kind, create }) => {
  const [id, instant] = {
    sqlite: ['integer PRIMARY KEY AUTOINCREMENT', 'datetime'],
    postgres: ['serial PRIMARY KEY', 'timestamptz(3)'],
    mariadb: ['int PRIMARY KEY AUTO_INCREMENT', 'datetime(3)'],
  }[kind];

  it('opens, and takes further migrations', async () => {
    const project = new Project(await create());
    await project.sql(
      `CREATE TABLE sangreal_migration (id ${id}, plugin varchar(214) NOT NULL, name varchar(200) NOT NULL,
         applied_at ${instant} NOT NULL, state varchar(20) NOT NULL, steps_done integer NOT NULL)`,
      `INSERT INTO sangreal_migration (plugin, name, applied_at, state, steps_done)
         VALUES ('', '1-first', '2024-03-10 08:30:00.000', 'applied', 0)`,
    );
    project.add('first', `db.sql('This is not run again')`);
    project.add('second', '');

    expect(await project.update()).toBe(1);
    const { history } = await project.migrator((migrator) => migrator.standing());
    expect(history.map(({ name }) => name)).toEqual(['1-first', '2-second']);
    expect(history[0].appliedAt.toISOString()).toBe('2024-03-10T08:30:00.000Z');
  });
});
