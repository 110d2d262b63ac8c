const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { request } = require('../harness/servers');

const PROBE = `import { Controller } from 'sangreal';

export class MemoryController extends Controller {
  index() {
    for (let pass = 0; pass < 3; pass++) gc!();
    return this.render({ json: process.memoryUsage() });
  }
}
`;

/** Gives an application the action that reports its heap. The server needs `--expose-gc`. */
function addMemoryProbe(root) {
  fs.writeFileSync(path.join(root, 'app/controllers/MemoryController.ts'), PROBE);
  return root;
}

/** The live heap in megabytes, after each fifth of a run of reloads. Each reload is checked by its answer. */
async function heapOverReloads({ server, save }, reloads) {
  const megabytes = [];

  for (let done = 0, fifth = 1; fifth <= 5; fifth++) {
    for (; done < Math.round((reloads * fifth) / 5); done++) await save();

    // Node renews its Date header with a timer of one second, which holds the request, and the application, that set it.
    await sleep(1100);
    const { heapUsed, external } = JSON.parse((await request(server, '/memory')).text);
    megabytes.push((heapUsed + external) / 2 ** 20);
  }
  return megabytes;
}

module.exports = { addMemoryProbe, heapOverReloads };
