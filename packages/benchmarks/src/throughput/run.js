// Checks and times the album routes on each server. See ../../peers/README.md.
const assert = require('node:assert/strict');
const { parseArgs } = require('node:util');
const { ALBUMS, countAlbums, withAlbumServer } = require('../harness/albums');
const { countOption, machine, median, spread, sum, table, whole } = require('../harness/figures');
const { versionsIn } = require('../harness/peers');
const { processesOf } = require('../harness/servers');
const { prepareApps } = require('./apps');
const { check } = require('./check');
const { load, requireWrk, ROUTES } = require('./load');

const { values: options } = parseArgs({
  options: {
    extra: { type: 'string', multiple: true, default: [] },
    only: { type: 'string' },
    rounds: { type: 'string', default: '3' },
    warmup: { type: 'string', default: '2' },
    seconds: { type: 'string', default: '4' },
    check: { type: 'boolean' },
  },
});
const [rounds, warmup, seconds] = ['rounds', 'warmup', 'seconds'].map((name) => countOption(options, name, 99));
const routes = Object.keys(ROUTES);

async function measure(server) {
  await check(server);
  const result = { startMs: server.startMs };

  for (const route of routes) {
    const before = await load(server, route, warmup);
    result[route] = await load(server, route, seconds);
    if (route === 'save') assert(countAlbums(server) > ALBUMS + before.requests + result.save.requests, 'lost rows');
  }
  return { ...result, rssMb: sum(processesOf(server).map(({ rssMb }) => rssMb)) };
}

function report(results) {
  const columns = [...routes.map((route) => (run) => run[route].rate), (run) => run.startMs, (run) => run.rssMb];
  const rows = [...results].map(([name, runs]) => [name, ...columns.map((column) => spread(runs.map(column)))]);

  console.log(`\nMedian (min-max) of ${rounds} rounds\n`);
  console.log(table(['app', ...routes.map((route) => `${route} req/s`), 'first 200, ms', 'RSS, MB'], rows));

  const samples = [...results.values()].flat().flatMap((run) => routes.map((route) => run[route]));
  const noise = (key) => {
    const shares = samples.map((sample) => sample[key]);
    return `median ${median(shares).toFixed(1)}%, worst ${Math.max(...shares).toFixed(1)}%`;
  };
  console.log(`\nShare of all CPU during timed runs: other processes ${noise('other')}; steal ${noise('steal')}.`);
}

async function main() {
  if (!options.check) requireWrk();
  const apps = prepareApps(options);

  console.log(machine());
  for (const app of apps) {
    await withAlbumServer(app, check);
    console.log(`${app.name}: answers correct${app.isPeer ? ` (${versionsIn(app.cwd)})` : ''}`);
  }
  if (options.check) return;

  const results = new Map(apps.map(({ name }) => [name, []]));
  for (let round = 1; round <= rounds; round++) {
    for (const app of apps) {
      const result = await withAlbumServer(app, measure);
      results.get(app.name).push(result);

      const rates = routes.map((route) => `${route} ${whole(result[route].rate)}`);
      console.error(`round ${round} ${app.name}: ${rates.join(', ')}`);
    }
  }
  report(results);
}

void main();
