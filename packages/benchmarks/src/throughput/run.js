// Checks and times the album routes on each server. See ../../README.md.
const assert = require('node:assert/strict');
const { parseArgs } = require('node:util');
const { ALBUMS, countAlbums, withAlbumServer } = require('../harness/albums');
const { DATABASES } = require('../harness/databases');
const { countOption, machine, mean, median, spread, sum, table, whole } = require('../harness/figures');
const { processesOf } = require('../harness/servers');
const { prepareApps } = require('./apps');
const { check } = require('./check');
const { load, requireWrk, ROUTES } = require('./load');
const { ratioTable } = require('./targets');

const { values: options } = parseArgs({
  options: {
    extra: { type: 'string', multiple: true, default: [] },
    only: { type: 'string' },
    database: { type: 'string', default: 'sqlite' },
    rounds: { type: 'string', default: '3' },
    warmup: { type: 'string', default: '2' },
    seconds: { type: 'string', default: '6' },
    connections: { type: 'string', default: '32' },
    check: { type: 'boolean' },
  },
});
const [rounds, warmup, seconds] = ['rounds', 'warmup', 'seconds'].map((name) => countOption(options, name, 99));
const connections = countOption(options, 'connections', 1000);
const engine = DATABASES[options.database] ?? assert.fail('--database takes sqlite or postgres');
const routes = Object.keys(ROUTES).filter((route) => route !== 'json' || engine === DATABASES.sqlite);

const HEADINGS = {
  ...Object.fromEntries(routes.map((route) => [route, `${route} req/s`])),
  start: 'first 200, ms',
  memory: 'peak RSS, MB',
};
const samples = [];

/** Runs `use` with a server of each app, started one after another. */
function withServers([app, ...others], use, servers = []) {
  if (!app) return use(servers);
  return withAlbumServer(
    app,
    (server) => withServers(others, use, [...servers, { ...server, name: app.name }]),
    engine,
  );
}

/** One round. The servers take turns second by second, so that a slow spell of the machine hits all alike. */
async function measure(servers, record) {
  for (const server of servers) {
    await check(server);
    record(server, 'start', server.startMs);
  }

  const saves = new Map();
  for (const route of routes) {
    for (const server of servers) await load(server, route, warmup, connections);

    for (let second = 1; second <= seconds; second++) {
      // Back and forth, so that no server always follows the same one.
      for (const server of second % 2 ? servers : servers.toReversed()) {
        const sample = await load(server, route, 1, connections);
        samples.push(sample);
        record(server, route, sample.rate);

        if (route === 'save') saves.set(server, (saves.get(server) ?? 0) + sample.requests);
      }
    }
  }

  for (const [server, count] of saves) {
    assert((await countAlbums(server)) > ALBUMS + count, `${server.name} lost rows`);
    // The peak, since V8 gives memory back while a server waits for its turn.
    record(server, 'memory', sum(processesOf(server).map(({ peakMb }) => peakMb)));
  }
}

// A shared core is fast for some seconds and slow for others, and a median would jump between the two.
function report(results) {
  const names = Object.keys(HEADINGS);
  const rows = [...results].map(([app, figures]) => [app, ...names.map((name) => spread(figures[name], whole, mean))]);

  console.log(
    `\nOn ${options.database}, ${connections} connections: mean (min-max) of ${rounds} starts and ${rounds * seconds} seconds\n`,
  );
  console.log(table(['app', ...Object.values(HEADINGS)], rows));
  console.log(`\n${ratioTable(results, engine === DATABASES.sqlite && connections === 32)}`);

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
    await withAlbumServer(app, check, engine);
    console.log(`${app.name}: answers correct${app.versions ? ` (${app.versions})` : ''}`);
  }
  if (options.check) return;

  const results = new Map(apps.map(({ name }) => [name, {}]));
  const record = ({ name }, figure, value) => (results.get(name)[figure] ??= []).push(value);

  for (let round = 1; round <= rounds; round++) {
    console.error(`Round ${round} of ${rounds}`);
    await withServers(apps, (servers) => measure(servers, record));
  }
  report(results);
}

void main();
