const path = require('node:path');
const { withServer } = require('../harness/servers');
const { SANGREAL } = require('../large-application/generate');
const { editOf } = require('./edits');

function withSangreal(root, use) {
  const command = `exec "${process.execPath}" --expose-gc "${SANGREAL}" run-app`;
  return withServer({ name: path.basename(root), command, cwd: root, ready: '/' }, use);
}

/** From `run-app` to the welcome page. An untimed start first fills the compiler's cache and creates the tables. */
async function coldStarts(root, count) {
  const times = [];
  for (let start = 0; start <= count; start++) times.push(await withSangreal(root, ({ startMs }) => startMs));
  return times.slice(1);
}

function sangrealEdits(root, server, size) {
  const number = size >> 1;
  const edit = (name, file, action) =>
    editOf({ name, server, file: path.join(root, 'app', file), path: `/item${number}/${action}` });

  return [
    edit('Controller edit', `controllers/Item${number}Controller.ts`, 'greetings'),
    edit('View edit', `views/item${number}/index.ejs`, 'index'),
    edit('Domain edit', `domain/Item${number}.ts`, 'greetings'),
  ];
}

module.exports = { coldStarts, sangrealEdits, withSangreal };
