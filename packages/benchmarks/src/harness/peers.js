// Installs the peer applications on demand, in a temporary folder, so that the workspace never depends on them.
const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const SOURCE = path.resolve(__dirname, '../../peers');
const WORK = path.join(os.tmpdir(), 'sangreal-peers');

const read = (...parts) => fs.readFileSync(path.join(...parts), 'utf8');

/** Copies a peer and installs its packages. Returns its folder. */
function installPeer(name) {
  const folder = path.join(WORK, name);
  fs.cpSync(path.join(SOURCE, name), folder, { recursive: true });

  unlessDone(path.join(folder, '.installed'), read(folder, 'package.json'), () => {
    npm(folder, 'install', '--include=dev', '--ignore-scripts');
  });
  shareSqlite(folder);
  return folder;
}

/** As `installPeer`, and makes its production build. */
function buildPeer(name) {
  const folder = installPeer(name);
  const sources = fs
    .readdirSync(path.join(SOURCE, name), { recursive: true })
    .sort()
    .map((file) => path.join(SOURCE, name, file))
    .filter((file) => fs.statSync(file).isFile());

  unlessDone(path.join(folder, '.built'), sources.map((file) => read(file)).join(), () => {
    npm(folder, 'run', 'build', '--if-present');
  });
  return folder;
}

/** The installed versions of a peer's dependencies, as a line of text. */
function versionsIn(folder) {
  const names = Object.keys(JSON.parse(read(folder, 'package.json')).dependencies);
  const versionOf = (name) => JSON.parse(read(folder, 'node_modules', name, 'package.json')).version;
  return names.map((name) => `${name} ${versionOf(name)}`).join(', ');
}

// Every server uses the checkout's compiled SQLite, which Node finds a folder up once a peer's own copy is gone.
function shareSqlite(folder) {
  const link = path.join(WORK, 'node_modules', 'better-sqlite3');

  fs.rmSync(path.join(folder, 'node_modules', 'better-sqlite3'), { recursive: true, force: true });
  fs.mkdirSync(path.dirname(link), { recursive: true });
  if (fs.lstatSync(link, { throwIfNoEntry: false })) fs.unlinkSync(link);
  fs.symlinkSync(path.dirname(require.resolve('better-sqlite3/package.json')), link);
}

function unlessDone(stamp, input, action) {
  const hash = createHash('sha256').update(process.version).update(input).digest('hex');
  if (fs.existsSync(stamp) && read(stamp) === hash) return;

  action();
  fs.writeFileSync(stamp, hash);
}

function npm(cwd, ...args) {
  // Under `npm run`, these would point the inner npm back at the workspace.
  const own = Object.entries(process.env).filter(([name]) => !/^npm_config_(local_prefix|workspaces?)$/.test(name));
  const env = { ...Object.fromEntries(own), npm_config_loglevel: 'error' };
  execFileSync('npm', args, { cwd, env, stdio: ['ignore', 2, 2] });
}

module.exports = { buildPeer, installPeer, versionsIn, WORK };
