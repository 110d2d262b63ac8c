const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

let folder;

/** A path in a folder that is removed when the run ends. */
function scratchPath(name) {
  if (!folder) {
    folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'sangreal-bench-')));
    process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  }
  return path.join(folder, name);
}

module.exports = { scratchPath };
