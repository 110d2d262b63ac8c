import { command, FORCE, type Command } from '../frame/command';

type Generators = typeof import('./generate');

function generator(name: string, what: string, run: keyof Generators): Command {
  return command({
    name,
    description: `Writes ${what} that scaffolding gives a domain class`,
    help: `For example:\n\n  sangreal ${name} Album Artist\n  sangreal ${name} '*'`,
    arguments: { name: { description: "the domain classes, or '*' for all of them", many: true } },
    options: FORCE,
    load: () => ({ run: (require('./generate') as Generators)[run] }),
  });
}

export const SCAFFOLDING_COMMANDS = [
  generator('generate-controller', 'the controller', 'generateController'),
  generator('generate-views', 'the views', 'generateViews'),
  generator('generate-all', 'the controller and views', 'generateAll'),
  command({
    name: 'install-templates',
    description: "Copies the generators' templates into src/templates, for you to change",
    options: FORCE,
    load: (): typeof import('./install-templates') => require('./install-templates'),
  }),
  command({
    name: 'openapi',
    description: "Writes an OpenAPI 3.1 document for the application's API",
    arguments: {
      file: { description: 'where to write it: target/openapi.json by default, or - to print it', optional: true },
    },
    options: FORCE,
    load: (): typeof import('./openapi') => require('./openapi'),
  }),
];
