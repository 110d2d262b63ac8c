import { describeEachDatabase } from '@sangreal/test-support';
import { convertValue, formatValue, LOGICAL_TYPES, type LogicalType } from '@sangreal/validation';
import { isConvertible } from '../../src/migrations/steps/conversions';
import { Project, withDatabase } from './project';

/** Values that both types of a pair can hold, as text. The first of a pair's types that is listed decides. */
const SAMPLES: [LogicalType, string[]][] = [
  ['boolean', ['1', '0']],
  ['int', ['-2147483648', '2147483647']],
  ['float', ['-9007199254740991', '100']],
  ['bigint', ['-9223372036854775808', '9223372036854775807']],
  ['decimal', ['-0.000001', '123456789012345678901234']],
  ['date', ['0099-12-31', '2024-02-29']],
  ['uuid', ['0f8fad5b-d9cb-469f-a165-70867728950e', '00000000-0000-0000-0000-000000000001']],
  ['json', ['{"b":"🎵\\\\","a":[1.5]}', '"x"']],
  ['string', [' 🎵 ', '']],
];

const pairs = LOGICAL_TYPES.flatMap((from, index) => LOGICAL_TYPES.slice(index + 1).map((to) => [from, to]));
const convertible = pairs.filter(([from, to]) => isConvertible(from, to));
const samplesOf = (pair: LogicalType[]) => SAMPLES.find(([type]) => pair.includes(type))![1];
const columnOf = (type: LogicalType) => JSON.stringify({ type, nullable: true, length: 40, precision: 30, scale: 6 });

function valueOf(type: LogicalType, text: string) {
  return type === 'json'
    ? JSON.parse(text)
    : type === 'boolean'
      ? text === '1'
      : convertValue(type, text, { timeZone: 'UTC' });
}

describeEachDatabase('a change of type', (databases) => {
  it('keeps the values for every pair that can be converted, both ways, and lets an empty column take any type', async () => {
    const project = new Project(await databases.create());
    const all: LogicalType[][] = [...convertible, ['binary', 'boolean'], ['json', 'datetime']];
    const changeTo = (side: number) =>
      all.map((pair) => `db.changeColumn('t', '${pair.join('_')}', ${columnOf(pair[side])})`).join(';');

    project.add(
      'table',
      `db.createTable('t', { n: { type: 'int' }, ${all.map((pair) => `${pair.join('_')}: ${columnOf(pair[0])}`)} })`,
    );
    await project.update();
    project.add('change', changeTo(1), changeTo(0));

    const names = convertible.map((pair) => pair.join('_'));
    await withDatabase(project.url, async ({ application }) => {
      const sql = application.beans.get('sqlDatabase');
      for (const n of [0, 1]) {
        const values = convertible.map((pair) => sql.encode(pair[0], valueOf(pair[0], samplesOf(pair)[n])));
        await sql.execute(`INSERT INTO t (n, ${names}) VALUES (${n}, ${values.map(() => '?')})`, values);
      }
    });

    for (const [side, step] of [
      [1, () => project.update()],
      [0, () => project.rollBack()],
    ] as const) {
      await step();
      await withDatabase(project.url, async ({ application }) => {
        const sql = application.beans.get('sqlDatabase');
        const rows = await sql.query(`SELECT ${names} FROM t ORDER BY n`);

        convertible.forEach((pair, index) => {
          const show = (value: unknown) =>
            `${names[index]}: ${formatValue(pair[side], value, { locale: null, timeZone: 'UTC' })}`;
          expect(rows.map((row) => show(sql.decode(pair[side], row[index])))).toEqual(
            samplesOf(pair).map((text) => show(valueOf(pair[side], text))),
          );
        });
      });
    }
  });
});
