import { Orm } from '@sangreal/orm';
import { createApplication, type Application } from 'sangreal';
import { PropertySetPlugin, type PropertySetService } from 'sangreal/propertyset';

export interface Booted {
  application: Application;
  service: PropertySetService;
  /** Runs SQL, and gives every value as text. */
  sql(text: string, values?: unknown[]): Promise<(string | null)[][]>;
  /** The statements that the work ran, but for those that begin and end transactions. */
  statements(work: () => unknown): Promise<string[]>;
  stop(): Promise<void>;
}

export async function boot(
  url: string,
  { domain = [], plugins = [PropertySetPlugin], dbCreate = 'update' }: any = {},
): Promise<Booted> {
  const logs = [];
  const application = await createApplication({
    environment: 'test',
    variables: {},
    plugins,
    artefacts: { domain },
    config: { dataSource: { url, dbCreate }, log: { level: 'warn', listener: (record) => logs.push(record) } },
  }).start();
  expect(logs).toEqual([]);

  const { database } = Orm.of(application);
  return {
    application,
    service: plugins.length > 0 ? application.beans.get('propertySetService') : undefined,
    async sql(text, values = []) {
      const { rows } = await database.execute(text, values);
      return rows.map((row) => row.map((value) => (value === null ? null : String(value))));
    },
    async statements(work) {
      const statements = [];
      const stop = database.onStatement(({ sql, control }) => control || statements.push(sql));
      await Promise.resolve().then(work).finally(stop);
      return statements;
    },
    stop: () => application.stop(),
  };
}

export function signal(): { promise: Promise<void>; give: () => void } {
  let give!: () => void;
  return { promise: new Promise<void>((resolve) => (give = resolve)), give };
}
