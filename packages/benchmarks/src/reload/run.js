// Times saves on the development server, beside AdonisJS's, and watches its memory. docs/reloading.md has the method.
// Usage: npm run bench:reload -- [--size 200] [--edits 21] [--starts 3] [--reloads 500] [--no-peer]
const { parseArgs } = require('node:util');
const { countOption, machine, median, spread, table } = require('../harness/figures');
const { scratchPath } = require('../harness/scratch');
const { createApplication, generateLargeApplication } = require('../large-application/generate');
const { adonisEdits, withAdonis } = require('./adonis');
const { timeEdits } = require('./edits');
const { addMemoryProbe, heapOverReloads } = require('./memory');
const { coldStarts, sangrealEdits, withSangreal } = require('./sangreal');

const { values: options } = parseArgs({
  options: {
    size: { type: 'string', default: '200' },
    edits: { type: 'string', default: '21' },
    starts: { type: 'string', default: '3' },
    reloads: { type: 'string', default: '500' },
    'no-peer': { type: 'boolean' },
  },
});
const [size, edits, starts, reloads] = ['size', 'edits', 'starts', 'reloads'].map((name) =>
  countOption(options, name, 5000),
);

/** The heap may grow by this share between the end of the warm-up and the last reload, and still count as flat. */
const FLAT = 1.05;

const tenths = (number) => number.toFixed(1);

async function measure() {
  const fresh = createApplication(scratchPath('fresh'));
  const large = addMemoryProbe(generateLargeApplication(scratchPath('large'), size));

  const times = {
    'Cold start, new application': await coldStarts(fresh, starts),
    'Cold start, large application': await coldStarts(large, starts),
  };

  return withSangreal(large, async (server) => {
    const own = sangrealEdits(large, server, size);
    const timeBeside = async (others) => {
      const inTurn = own.flatMap((edit, index) => [edit, others[index] ?? []].flat());
      Object.assign(times, await timeEdits(inTurn, edits));
    };

    if (options['no-peer']) await timeBeside([]);
    else await withAdonis((peer, folder) => timeBeside(adonisEdits(folder, peer)));

    const heaps = {};
    for (const edit of own) heaps[edit.name] = await heapOverReloads(edit, reloads);
    return { times, heaps };
  });
}

function report({ times, heaps }) {
  const compare = (name, other, most) => {
    if (!times[other]) return [];
    const ratio = median(times[name]) / median(times[other]);
    return [[`${name} / ${other}`, ratio.toFixed(2), most.toFixed(2), ratio <= most ? 'met' : 'MISSED']];
  };

  const targets = [
    ...compare('Controller edit', 'Cold start, new application', 0.1),
    ...compare('View edit', 'Cold start, new application', 0.1),
    ...compare('Controller edit', 'AdonisJS controller edit', 1),
    ...compare('View edit', 'AdonisJS controller edit', 1),
    ...compare('View edit', 'AdonisJS view edit', 1),
    ...compare('Domain edit', 'Cold start, large application', 0.5),
    ...Object.entries(heaps).map(([name, megabytes]) => {
      const ratio = megabytes.at(-1) / megabytes[0];
      return [`${name}, last heap / first`, ratio.toFixed(2), FLAT.toFixed(2), ratio <= FLAT ? 'met' : 'MISSED'];
    }),
  ];

  const timeRows = Object.entries(times).map(([name, samples]) => [name, spread(samples, tenths)]);
  const heapRows = Object.entries(heaps).map(([name, megabytes]) => [name, ...megabytes.map(tenths)]);
  const marks = [1, 2, 3, 4, 5].map((fifth) => String(Math.round((reloads * fifth) / 5)));

  console.log(`\n${size} domain classes and ${size} controllers; ${edits} edits of each kind, ${starts} starts\n`);
  console.log(`${table(['To the first right answer', 'ms, median (min-max)'], timeRows)}\n`);
  console.log(`${table(['Heap in MB after so many reloads', ...marks], heapRows)}\n`);
  console.log(table(['Target', 'Ratio', 'At most', ''], targets));
}

console.log(machine());
void measure().then(report);
