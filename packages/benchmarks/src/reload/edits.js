const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { waitFor } = require('../harness/servers');

/** Long enough for a server to finish what a save left to do, and for any watcher's throttle to end. */
const PAUSE = 500;

let saves = 0;

/** A file to edit, and the path whose answer shows the edit. `save` resolves to the milliseconds until it does. */
function editOf({ name, server, file, path, text = 'Hello, World!' }) {
  const original = fs.readFileSync(file, 'utf8');

  async function save() {
    const marker = `Edit ${++saves}.`;
    const began = performance.now();
    fs.writeFileSync(file, original.replace(text, marker));
    await waitFor(server, path, marker, 1);
    return performance.now() - began;
  }
  return { name, server, save, visit: () => waitFor(server, path, '', 1) };
}

/** Makes the edits in turn, round after round, and returns the times by name. The first round only warms up. */
async function timeEdits(edits, rounds) {
  const times = Object.fromEntries(edits.map(({ name }) => [name, []]));

  for (let round = 0; round <= rounds; round++) {
    for (const { name, save, visit } of edits) {
      // A developer has the page open before editing it.
      await visit();
      await sleep(PAUSE);

      const milliseconds = await save();
      if (round > 0) times[name].push(milliseconds);
    }
  }
  return times;
}

module.exports = { editOf, timeEdits };
