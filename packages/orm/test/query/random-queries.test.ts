import { Domain, HasMany, Reference, type Many, type One } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Decimal, Property } from '@sangreal/validation';
import fc from 'fast-check';
import { useApplication } from './store';

class Item extends Domain {
  @Property({ blank: true, index: true }) text!: string | null;
  @Property({ index: true }) whole!: number | null;
  @Property() big!: bigint | null;
  @Property({ type: 'float' }) real!: number | null;
  @Property({ precision: 30, scale: 4 }) money!: Decimal | null;
  @Property() flag!: boolean | null;
  @Property({ index: true }) instant!: Date | null;
  @Property({ type: 'date' }) day!: string | null;
  @Property({ type: 'uuid' }) code!: string | null;
  @Property() bytes!: Buffer | null;
  @Reference(() => Item) parent!: One<Item | null>;
  @HasMany(() => Item) children!: Many<Item>;
}

const SEED = 3_141_592;
const letters = fc.constantFrom(..."aAbéÉßİıΣςЖ %_\\!*?['😀🍕\n");
const words = fc.string({ unit: letters, maxLength: 3 });

// Few enough values that equality often holds, with neighbours that a float or a loose collation would confuse.
const VALUES: Record<string, fc.Arbitrary<any>> = {
  text: words,
  whole: fc.constantFrom(-2_147_483_648, -1, 0, 2, 10, 2_147_483_647),
  big: fc.constantFrom(-(2n ** 63n), 0n, 2n ** 53n, 2n ** 53n + 1n, 2n ** 63n - 2n, 2n ** 63n - 1n),
  real: fc.constantFrom(-1e300, -0.5, 0, 0.1, 0.30000000000000004, 0.3, 1e21),
  money: fc.constantFrom(
    ...'-10 -9.5 -9.55 -0.0001 0 0.0001 9.99 10 100 12345678901234567890.0001 12345678901234567890.0002'
      .split(' ')
      .map((text) => new Decimal(text)),
  ),
  flag: fc.boolean(),
  instant: fc.constantFrom(
    ...['1969-12-31T23:59:59.999Z', '1970-01-01T00:00:00Z', '2024-02-29T12:30:45.001Z', '2024-02-29T12:30:45.002Z'].map(
      (text) => new Date(text),
    ),
  ),
  day: fc.constantFrom('1899-12-31', '2024-02-29', '2024-03-10'),
  code: fc.constantFrom(
    ...['0', '9', 'a', 'f'].map((digit) => `${digit.repeat(8)}-0000-4000-8000-00000000000${digit}`),
  ),
  bytes: fc.constantFrom(...['', '00', '0001', '61', '41', 'ff'].map((hex) => Buffer.from(hex, 'hex'))),
};
const NAMES = Object.keys(VALUES);

const rows: any[] = fc
  .sample(fc.record(Object.fromEntries(NAMES.map((name) => [name, fc.option(VALUES[name])]))), {
    seed: SEED,
    numRuns: 60,
  })
  .map((row, index) => ({ ...row, id: index + 1 }));
for (const row of rows) row.parent = row.id % 4 === 1 ? null : rows[Math.floor(row.id / 3)];
for (const row of rows) row.children = rows.filter(({ parent }) => parent === row);

async function fill() {
  const saved = new Map();
  for (const row of rows) {
    const { id, children, parent, ...values } = row;
    saved.set(row, await Item.create({ ...values, parent: saved.get(parent) ?? null }).save({ failOnError: true }));
  }
}

/** Null comes first, and text is in the order of its code points. */
function order(a: any, b: any): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (typeof a === 'string' || Buffer.isBuffer(a)) return Buffer.compare(Buffer.from(a), Buffer.from(b));
  if (Decimal.isDecimal(a)) return a.comparedTo(b);
  return a < b ? -1 : a > b ? 1 : 0;
}

const lower = (text: string) => [...text].map((letter) => [...letter.toLowerCase()][0]).join('');
const fold = (text: string) => lower(text).replaceAll('ς', 'σ');

function like(text: string[], pattern: string[]): boolean {
  const [first, ...rest] = pattern;
  if (first === undefined) return text.length === 0;
  if (first === '%') return like(text, rest) || (text.length > 0 && like(text.slice(1), pattern));
  if (first === '\\' && rest.length > 0) return text[0] === rest[0] && like(text.slice(1), rest.slice(1));
  return text.length > 0 && (first === '_' || first === text[0]) && like(text.slice(1), rest);
}

/** One filter, as a query and as plain code. As in SQL, null means unknown. */
interface Filter {
  label: string;
  where(item: any): any;
  test(row: any): boolean | null;
}

const read = (from: any, path: string) => path.split('.').reduce((owner, name) => owner?.[name] ?? null, from);
const pathTo = (name: string) => fc.constantFrom(name, name, `parent.${name}`);

function leaf(path: string, label: unknown[], where: (field: any) => any, test: (value: any) => boolean): Filter {
  return {
    label: `${path} ${fc.stringify(label).slice(0, 200)}`,
    where: (item) => where(read(item, path)),
    test: (row) => (read(row, path) === null ? null : test(read(row, path))),
  };
}

const SIGNS = { eq: [0], ne: [-1, 1], lt: [-1], lte: [-1, 0], gt: [1], gte: [0, 1] };
const operator = fc.constantFrom(...Object.keys(SIGNS));
const holds = (name: string, a: any, b: any) => SIGNS[name].includes(order(a, b));

const FUNCTIONS: [string, string, (value: any) => unknown][] = [
  ['text', 'lower', lower],
  ['text', 'upper', (text) => text.toUpperCase()],
  ['text', 'trim', (text) => text.replace(/^ +| +$/g, '')],
  ['text', 'length', (text) => [...text].length],
  ['instant', 'year', (date) => date.getUTCFullYear()],
  ['instant', 'hour', (date) => date.getUTCHours()],
  ['instant', 'second', (date) => date.getUTCSeconds()],
  ['day', 'month', (day) => Number(day.slice(5, 7))],
];

const leaves = fc.oneof(
  fc.constantFrom(...NAMES).chain((name) =>
    fc.oneof(
      fc.tuple(pathTo(name), operator, VALUES[name]).map(([path, op, given]) =>
        leaf(
          path,
          [op, given],
          (field) => field[op](given),
          (value) => holds(op, value, given),
        ),
      ),
      fc
        .tuple(pathTo(name), fc.array(VALUES[name], { minLength: 1, maxLength: 5 }), fc.boolean())
        .map(([path, list, long]) => {
          const given = long ? Array.from({ length: 520 }, (_, index) => list[index % list.length]) : list;
          return leaf(
            path,
            ['in', long, list],
            (field) => field.inList(given),
            (value) => list.some((each) => order(each, value) === 0),
          );
        }),
      pathTo(name).map((path): Filter => ({
        label: `${path} is null`,
        where: (item) => read(item, path).isNull(),
        test: (row) => read(row, path) === null,
      })),
      operator.map((op): Filter => ({
        label: `${name} ${op} parent.${name}`,
        where: (item) => item[name][op](item.parent[name]),
        test: (row) =>
          row[name] === null || read(row, `parent.${name}`) === null ? null : holds(op, row[name], row.parent[name]),
      })),
    ),
  ),
  fc
    .tuple(pathTo('text'), fc.constantFrom('like', 'ilike'), fc.constantFrom('', '%'), words, fc.constantFrom('', '%'))
    .map(([path, op, ...parts]) => {
      const letters = (text: string) => [...(op === 'like' ? text : fold(text))];
      return leaf(
        path,
        [op, parts.join('')],
        (field) => field[op](parts.join('')),
        (text) => like(letters(text), letters(parts.join(''))),
      );
    }),
  fc.constantFrom(...FUNCTIONS).chain(([name, call, plain]) =>
    fc.tuple(operator, VALUES[name].map(plain)).map(([op, given]) =>
      leaf(
        name,
        [call, op, given],
        (field) => field[call]()[op](given),
        (value) => holds(op, plain(value), given),
      ),
    ),
  ),
);

const { filter } = fc.letrec<{ filter: Filter }>((tie) => ({
  filter: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: leaves, weight: 3 },
    fc.tuple(fc.constantFrom('and', 'or'), tie('filter'), tie('filter')).map(([join, a, b]): Filter => ({
      label: `(${a.label} ${join} ${b.label})`,
      where: (item) => a.where(item)[join](b.where(item)),
      test(row) {
        const results = [a.test(row), b.test(row)];
        return results.includes(join === 'or') ? join === 'or' : results.includes(null) ? null : join === 'and';
      },
    })),
    tie('filter').map((inner): Filter => ({
      label: `not ${inner.label}`,
      where: (item) => inner.where(item).not(),
      test: (row) => (inner.test(row) === null ? null : !inner.test(row)),
    })),
    tie('filter').map((inner): Filter => ({
      label: `some child ${inner.label}`,
      where: (item) => item.children.some(inner.where),
      test: (row) => row.children.some(inner.test),
    })),
  ),
}));

const paging = fc.record({
  sort: fc.constantFrom(...NAMES).chain(pathTo),
  order: fc.constantFrom('asc', 'desc'),
  offset: fc.constantFrom(0, 0, 1, 7),
  max: fc.constantFrom(undefined, 5, 100),
});

describeEachDatabase('random queries', (databases) => {
  useApplication(databases, [Item], fill);

  it('find the same page as a filter over a plain array', async () => {
    let found = 0;

    const property = fc.asyncProperty(filter, paging, async ({ label, where, test }, options) => {
      const { sort, offset, max = Infinity } = options;
      const sign = options.order === 'asc' ? 1 : -1;
      const matches = rows.filter(test).sort((a, b) => sign * (order(read(a, sort), read(b, sort)) || a.id - b.id));

      const page = await Item.where(where).page(options);
      expect([label, page.map(({ id }) => id), page.totalCount]).toEqual([
        label,
        matches.slice(offset, offset + max).map(({ id }) => id),
        matches.length,
      ]);
      found += Number(page.length > 0);
    });

    await fc.assert(property, { seed: SEED, numRuns: Number(process.env.RUNS ?? 400), includeErrorInReport: true });
    expect(found).toBeGreaterThan(200);
  });
});
