// Times scaffolded pages over a small table and a large one, in one interleaved run, on SQLite.
// Usage: node packages/benchmarks/src/scaffolding/large-table.js [--rows 100000] [--rounds 21]
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const Database = require('better-sqlite3');
const { countOption, machine, median, spread, table, whole } = require('../harness/figures');
const { scratchPath } = require('../harness/scratch');
const { HOST, withServer } = require('../harness/servers');
const { SANGREAL } = require('../large-application/generate');

const { values } = parseArgs({
  options: { rows: { type: 'string', default: '100000' }, rounds: { type: 'string', default: '21' } },
});
const SIZES = [1000, countOption(values, 'rows', 1_000_000)];
const ROUNDS = countOption(values, 'rounds', 1000);

const ARTIST = `import { Domain, HasMany, Property, type Many } from 'sangreal';
import { Album } from './Album';

export class Artist extends Domain {
  @Property() name!: string;
  @HasMany(() => Album) albums!: Many<Album>;
}
`;

// Each has a text that it must hold, so that a fast wrong answer cannot pass.
const PAGES = [
  ['List, first page', '/album', 'Album 25<'],
  ['List, last page', '/album?offset=999999999', 'rel="prev"'],
  ['List, sorted by a number', '/album?sort=year&order=desc', '>2019<'],
  ['List, sorted by text', '/album?sort=title&order=desc', 'Album 9'],
  ['List, sorted by a to-one', '/album?sort=artist&order=desc', 'Artist 9'],
  ['List, searched', '/album?q=777', 'Album 777<'],
  ['Form with a to-one', '/album/edit/1', 'class="search-box"'],
  ["Search in that form's to-one", '/album/edit/1?__search.artist=777', 'Artist 777<'],
  ['Row whose to-many has half the table', '/artist/show/1', 'See all'],
];

function createApplication() {
  const root = scratchPath('shop');
  const run = (words, cwd = root) => execFileSync(process.execPath, [SANGREAL, ...words.split(' ')], { cwd });

  run('create-app shop --skip-install', path.dirname(root));
  fs.writeFileSync(path.join(root, 'app/domain/Artist.ts'), ARTIST);
  run('create-domain-class Album title year:int price:decimal artist:Artist');
  for (const name of ['Artist', 'Album']) run(`create-scaffold-controller ${name}`);
  return root;
}

/** Both tables get this many rows. Every second album is the first artist's. */
function fill(file, rows) {
  const database = new Database(file);
  const numbers = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${rows})`;

  database.exec(`${numbers} INSERT INTO artist (id, version, name) SELECT i, 0, 'Artist ' || i FROM n`);
  database.exec(`${numbers} INSERT INTO album (id, version, title, year, price, artist_id)
    SELECT i, 0, 'Album ' || i, 1950 + i % 70, '9.99', iif(i % 2 = 0, 1, i) FROM n`);
  database.close();
}

function withShop(root, index, use) {
  const file = scratchPath(`shop-${index}.db`);
  const env = { DATABASE_URL: `sqlite:${file}`, SECRET_KEY: 'benchmark'.repeat(8) };
  const command = `exec "${process.execPath}" "${SANGREAL}" prod run-app`;

  return withServer({ name: `shop-${index}`, command, cwd: root, env, ready: '/' }, (server) => {
    fill(file, SIZES[index]);
    return use(server);
  });
}

async function millisecondsOf({ port }, address, expected) {
  const start = performance.now();
  const response = await fetch(`http://${HOST}:${port}${address}`);
  const text = await response.text();
  const elapsed = performance.now() - start;

  assert(response.ok && text.includes(expected), `${address} gave ${response.status} without "${expected}"`);
  return elapsed;
}

async function measure(servers) {
  const rows = [];
  for (const [name, address, expected] of PAGES) {
    const times = servers.map(() => []);
    for (let round = -3; round < ROUNDS; round++) {
      for (const [index, server] of servers.entries()) {
        const elapsed = await millisecondsOf(server, address, expected);
        if (round >= 0) times[index].push(elapsed);
      }
    }
    const ratio = (median(times[1]) / median(times[0])).toFixed(1);
    rows.push([name, ...times.map((list) => spread(list, (time) => time.toFixed(1))), ratio]);
  }
  return rows;
}

async function main() {
  const root = createApplication();
  const rows = await withShop(root, 0, (small) => withShop(root, 1, (large) => measure([small, large])));

  console.log(`${machine()}. Milliseconds: the median of ${ROUNDS} requests, and their range.\n`);
  console.log(table(['Page', ...SIZES.map((size) => `${whole(size)} rows`), 'Ratio'], rows));
}

void main();
