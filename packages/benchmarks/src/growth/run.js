// Runs each job at two sizes, the second ten times the first, and compares what the server spends on them.
// Usage: node packages/benchmarks/src/growth/run.js [--only rows,mappings,classes,connections,bodies] [--rounds 11]
const assert = require('node:assert/strict');
const { parseArgs } = require('node:util');
const { countOption, machine, median, table, whole } = require('../harness/figures');
const { classes, mappings } = require('./application-size');
const { bodies } = require('./bodies');
const { connections } = require('./connections');
const { rows } = require('./rows');

const PARTS = { rows, mappings, classes, connections, bodies };

// A job that outgrows V8's young generation costs up to twice as much for each part, once. A quadratic one would show 100.
const ALLOWANCE = 2;

const { values } = parseArgs({
  options: { only: { type: 'string', default: Object.keys(PARTS).join() }, rounds: { type: 'string', default: '11' } },
});
const ROUNDS = countOption(values, 'rounds', 100);
const CHOSEN = values.only.split(',');
assert(
  CHOSEN.every((name) => Object.hasOwn(PARTS, name)),
  `--only takes some of: ${Object.keys(PARTS).join()}`,
);

const figure = (number) => number.toLocaleString('en-US', { maximumSignificantDigits: number < 10 ? 2 : 3 });

/** `growth` is how many times larger the job gets: 1 where only its surroundings grow. */
function rowOf({ name, sizes, growth = 10, costs: [small, large] }) {
  // A core's speed changes from second to second, so each sample is compared with the one that was taken next to it.
  const ratios = ['cpu', 'bytes'].map((key) => median(large.map((cost, round) => cost[key] / small[round][key])));
  const isOver = ratios.map((ratio) => !(ratio <= growth * ALLOWANCE));
  const [cpuRatio, memoryRatio] = ratios.map((ratio, index) => ratio.toFixed(1) + (isOver[index] ? ' (!)' : ''));

  const both = (read) => [small, large].map((costs) => figure(median(costs.map(read)))).join(' → ');
  const [cpu, memory] = [both((cost) => cost.cpu), both((cost) => cost.bytes / 2 ** 20)];
  return {
    name,
    isOver: isOver.includes(true),
    cells: [name, whole(sizes[0]), growth, cpu, cpuRatio, memory, memoryRatio],
  };
}

async function main() {
  const results = [];
  for (const name of CHOSEN) {
    console.error(`Measuring ${name}`);
    results.push(...(await PARTS[name](ROUNDS)).map(rowOf));
  }

  const heading = ['From N to 10 N', 'N', 'Job ×', 'CPU, ms', 'CPU ×', 'Memory, MB', 'Memory ×'];
  console.log(`${machine()}. Each figure is the server's, and the median of ${ROUNDS} rounds.\n`);
  console.log(
    table(
      heading,
      results.map(({ cells }) => cells),
    ),
  );

  const over = results.filter(({ isOver }) => isOver).map(({ name }) => name);
  const limit = `more than ${ALLOWANCE} times as fast as its job`;
  console.log(
    over.length > 0 ? `\nWhat is marked (!) grows ${limit}: ${over.join('; ')}.` : `\nNothing grows ${limit}.`,
  );
  if (over.length > 0) process.exitCode = 1;
}

void main();
