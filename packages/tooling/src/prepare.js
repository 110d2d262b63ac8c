// npm runs this after an install in the checkout, before packing, and when installing from a git URL.
const fs = require('node:fs');
const { build } = require('./build');
const { bundle } = require('./bundle');
const { installForBuild } = require('./install');
const { ROOT } = require('./repository');

const { npm_command: command, npm_config_local_prefix: project = ROOT, npm_config_install_links: copies } = process.env;
const packing = command === 'pack' || command === 'publish' || copies === 'true';

// npm also runs it when an application installs its link to a checkout, which may be in use and is built already.
const linkedFromElsewhere = !packing && fs.realpathSync(project) !== fs.realpathSync(ROOT);

if (!linkedFromElsewhere || !fs.existsSync(`${ROOT}/dist/index.js`)) {
  installForBuild();
  build();
  bundle();
}
