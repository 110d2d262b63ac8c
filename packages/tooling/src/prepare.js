// npm runs this after an install or a link in a clone, before packing, and when installing from a git URL.
const fs = require('node:fs');
const { build } = require('./build');
const { bundle } = require('./bundle');
const { installForBuild } = require('./install');
const { prepareReason } = require('./prepare-reason');
const { ROOT } = require('./repository');

const reason = prepareReason(process.env, ROOT, (folder) => (fs.existsSync(folder) ? fs.realpathSync(folder) : folder));

// A clone that an application links to may be in use, and is usually built already.
if (reason !== 'application' || !fs.existsSync(`${ROOT}/dist/index.js`)) {
  installForBuild();
  build();
}

// A clone must not run on the copy: its next build would remove it from under a running server.
if (reason === 'packing') bundle();
