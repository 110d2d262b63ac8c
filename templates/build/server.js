// Serves this build, or runs one of its commands. `node server.js help` lists them.
require('sangreal/server').main(__filename, process.argv.slice(2));
