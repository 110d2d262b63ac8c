// Times tsc on the large application with and without the generated types, and then the generator and "check".
// Usage: npm run bench:types -- [--size 200] [--rounds 5]
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { countOption, machine, median, spread, table } = require('../harness/figures');
const { scratchPath } = require('../harness/scratch');
const { generateLargeApplication, SANGREAL } = require('../large-application/generate');

const CHECKERS = { 'TypeScript 7': 'typescript-native', 'TypeScript 6': 'typescript' };
const REFRESH = require.resolve('@sangreal/cli/dist/check/refresh-types');

/** The milliseconds that Node takes to run with these arguments. The run must succeed. */
function timed(args, cwd) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  assert.equal(status, 0, stdout + stderr);
  return performance.now() - start;
}

/** The same application with no generated types. It calls `findWhere` in place of its finders, and so compiles. */
function plainCopy(root, size) {
  generateLargeApplication(root, size);
  fs.rmSync(path.join(root, '.sangreal'), { recursive: true, force: true });

  for (const folder of ['controllers', 'services']) {
    for (const name of fs.readdirSync(path.join(root, 'app', folder))) {
      const file = path.join(root, 'app', folder, name);
      const source = fs
        .readFileSync(file, 'utf8')
        .replace("findAllByGenreAndYearGreaterThan('Rock', year,", "findAllWhere({ genre: 'Rock', year },")
        .replace('findByTitle(title)', 'findWhere({ title })');
      fs.writeFileSync(file, source);
    }
  }
  return root;
}

function compareCheckers(typed, plain, rounds) {
  const rows = Object.entries(CHECKERS).map(([label, name]) => {
    const tsc = [path.join(path.dirname(require.resolve(`${name}/package.json`)), 'bin', 'tsc')];
    const pairs = Array.from({ length: rounds }, () => [timed(tsc, plain), timed(tsc, typed)]);
    const [without, withTypes] = [0, 1].map((side) => pairs.map((pair) => pair[side]));

    const added = median(withTypes) / median(without) - 1;
    return [label, spread(without), spread(withTypes), `${Math.round(added * 100)}%`, added < 0.5 ? 'met' : 'MISSED'];
  });
  return table(['tsc', 'Without, ms', 'With generated types, ms', 'Added', 'Under 50%'], rows);
}

function timeGenerator(root, rounds) {
  // In a process of its own, as at the start of a command, and without Node's own start.
  const script = `const start = performance.now();
    require(${JSON.stringify(REFRESH)}).refreshTypes({ root: process.cwd() });
    console.log(performance.now() - start);`;
  const refresh = () => Number(spawnSync(process.execPath, ['-e', script], { cwd: root, encoding: 'utf8' }).stdout);

  const domainClass = path.join(root, 'app/domain/Item0.ts');
  const addProperty = (round) => {
    const source = fs.readFileSync(domainClass, 'utf8');
    fs.writeFileSync(domainClass, source.replace(/\}\s*$/, `  @Property() extra${round}?: string;\n}\n`));
  };

  const cases = {
    'Generating every type': () => (fs.rmSync(path.join(root, '.sangreal'), { recursive: true }), refresh()),
    'With nothing changed': refresh,
    'After a property is added': (round) => (addProperty(round), refresh()),
    'sangreal check, with the views': () => timed([SANGREAL, 'check'], root),
  };
  const rows = Object.entries(cases).map(([label, run]) => [
    label,
    spread(Array.from({ length: rounds }, (_, round) => run(round))),
  ]);
  return table(['Step', 'ms'], rows);
}

const { values } = parseArgs({
  options: { size: { type: 'string', default: '200' }, rounds: { type: 'string', default: '5' } },
});
const [size, rounds] = [countOption(values, 'size', 2000), countOption(values, 'rounds', 50)];

const typed = generateLargeApplication(scratchPath('typed'), size);
timed([SANGREAL, 'stats'], typed);

console.log(`${size} domain classes and ${size} controllers; medians of ${rounds} rounds. ${machine()}\n`);
console.log(`${compareCheckers(typed, plainCopy(scratchPath('plain'), size), rounds)}\n`);
console.log(timeGenerator(typed, rounds));
