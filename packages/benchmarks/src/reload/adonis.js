const path = require('node:path');
const { withAlbumServer } = require('../harness/albums');
const { installPeer, versionsIn } = require('../harness/peers');
const { editOf } = require('./edits');

/** Runs `use` beside AdonisJS's development server, with hot reloading on. The next install undoes the edits. */
function withAdonis(use) {
  const cwd = installPeer('adonis');
  console.log(`AdonisJS: ${versionsIn(cwd)}`);

  const app = { name: 'adonis', command: 'node ace serve --hmr', cwd, env: { NODE_ENV: 'development' } };
  return withAlbumServer(app, (server) => use(server, cwd));
}

function adonisEdits(folder, server) {
  const controller = path.join(folder, 'app/controllers/bench_controller.ts');
  const view = path.join(folder, 'resources/views/page.edge');

  return [
    editOf({ name: 'AdonisJS controller edit', server, file: controller, path: '/bench/json' }),
    editOf({ name: 'AdonisJS view edit', server, file: view, path: '/bench/page', text: 'Total' }),
  ];
}

module.exports = { adonisEdits, withAdonis };
