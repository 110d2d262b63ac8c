// Writes the large application that the reload and type benchmarks run on.
// Usage: node packages/benchmarks/src/large-application/generate.js FOLDER [domain classes]
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { controller, domainClass, indexView, service, showView } = require('./sources');

/** The built command line. */
const SANGREAL = path.resolve(__dirname, '../../../../dist/bin.js');

const CHILDREN = 4;
const CLASSES_PER_SERVICE = 10;

/** Runs `create-app`, linked to this checkout. The folder's name must suit an application. */
function createApplication(root) {
  fs.mkdirSync(path.dirname(root), { recursive: true });
  execFileSync(process.execPath, [SANGREAL, 'create-app', path.basename(root), '--skip-install'], {
    cwd: path.dirname(root),
  });
  return root;
}

/**
 * A new application with the domain classes `Item0`, `Item1` and so on, a controller and two views for each,
 * and a service for every tenth. Associations join all the classes in one tree, in both directions,
 * so an edit to any one of them makes every domain class, controller and service run again.
 */
function generateLargeApplication(root, size = 200) {
  createApplication(root);

  for (let number = 0; number < size; number++) {
    const children = Array.from({ length: CHILDREN }, (_, index) => number * CHILDREN + index + 1);
    const item = {
      name: `Item${number}`,
      parent: number === 0 ? undefined : `Item${Math.floor((number - 1) / CHILDREN)}`,
      children: children.filter((child) => child < size).map((child) => `Item${child}`),
      hasService: number % CLASSES_PER_SERVICE === 0,
    };

    write(root, `app/domain/${item.name}.ts`, domainClass(item));
    write(root, `app/controllers/${item.name}Controller.ts`, controller(item));
    write(root, `app/views/item${number}/index.ejs`, indexView(item));
    write(root, `app/views/item${number}/show.ejs`, showView(item));
    if (item.hasService) write(root, `app/services/${item.name}Service.ts`, service(item));
  }
  return root;
}

function write(root, file, text) {
  fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
  fs.writeFileSync(path.join(root, file), text);
}

if (require.main === module) generateLargeApplication(path.resolve(process.argv[2]), Number(process.argv[3] ?? 200));

module.exports = { createApplication, generateLargeApplication, SANGREAL };
