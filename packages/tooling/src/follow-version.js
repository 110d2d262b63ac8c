// `lerna version` runs this. Lerna versions only the workspaces, and the root is the package that users install.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, writeIfChanged } = require('./repository');

/** @param {string} name */
const read = (name) => JSON.parse(fs.readFileSync(path.join(ROOT, name), 'utf8'));

const { version } = read('lerna.json');

for (const name of ['package.json', 'package-lock.json']) {
  const manifest = { ...read(name), version };
  if (manifest.packages) manifest.packages[''].version = version;
  writeIfChanged(path.join(ROOT, name), `${JSON.stringify(manifest, null, 2)}\n`);
}
