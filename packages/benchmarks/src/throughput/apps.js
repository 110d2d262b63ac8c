const assert = require('node:assert/strict');
const { buildPeer } = require('../harness/peers');

const PEERS = [
  { name: 'floor', command: 'node server.js' },
  { name: 'floor-tuned', peer: 'floor', command: 'TUNED=1 node server.js' },
  { name: 'express-typeorm', command: 'node dist/server.js' },
  { name: 'express-typeorm-tuned', peer: 'express-typeorm', command: 'TUNED=1 node dist/server.js' },
  { name: 'adonis', command: 'node build/bin/server.js' },
  { name: 'nest', command: 'node dist/main.js' },
  { name: 'sails', command: 'node app.js' },
];

/** The servers that `--only` and `--extra` ask for, installed and built. */
function prepareApps({ only, extra }) {
  const known = PEERS.map(({ name }) => name);
  const wanted = only?.split(',').filter(Boolean) ?? known;
  for (const name of wanted) assert(known.includes(name), `--only: no app named ${name}`);

  const apps = PEERS.filter(({ name }) => wanted.includes(name)).map(({ name, peer = name, command }) => {
    return { name, command, cwd: buildPeer(peer), isPeer: true };
  });

  for (const text of extra) {
    const [, name, command] = /^([\w.-]+)=(.+)$/s.exec(text) ?? assert.fail('--extra takes name=command');
    assert(!apps.some((app) => app.name === name), `--extra: the name ${name} is taken`);
    apps.push({ name, command, cwd: process.env.INIT_CWD ?? process.cwd() });
  }
  return apps.map((app) => ({ ...app, env: { NODE_ENV: 'production' } }));
}

module.exports = { prepareApps };
