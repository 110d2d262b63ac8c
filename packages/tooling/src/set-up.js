// `npm run build`: makes a checkout ready to run, and skips what is up to date.
const { build } = require('./build');
const { removeBundle } = require('./bundle');
const { install } = require('./install');

install();
build();
removeBundle();
