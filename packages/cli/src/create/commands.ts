import { command, FORCE, type Command } from '../frame/command';

const FIELDS = { fields: { description: 'its fields, each as name:type', optional: true, many: true } } as const;

const FIELDS_HELP = `A type is string (the default), text, int, long, float, decimal, boolean, date, datetime,
or an existing domain class. Add :optional, or ?, to allow null.`;

type Generators = typeof import('./artefacts') & typeof import('./tests');

/** A generator that takes only a name. */
function generator(name: string, thing: string, module: './artefacts' | './tests', run: keyof Generators): Command {
  return command({
    name,
    description: `Creates ${thing}`,
    arguments: { name: { description: `the name of ${thing.replace(/^an?/, 'the').replace(/,.*/, '')}` } },
    options: FORCE,
    load: () => ({ run: (require(module) as Generators)[run] }),
  });
}

export const CREATE_COMMANDS = [
  command({
    name: 'create-domain-class',
    description: 'Creates a domain class',
    help: `${FIELDS_HELP}\n\n  sangreal create-domain-class Album title year:int notes:text:optional artist:Artist`,
    arguments: { name: { description: 'the name of the domain class' }, ...FIELDS },
    options: FORCE,
    load: (): typeof import('./domain-class') => require('./domain-class'),
  }),
  generator('create-controller', 'a controller, with a view', './artefacts', 'createController'),
  command({
    name: 'create-scaffold-controller',
    description: "Creates a controller that scaffolds a domain class's pages",
    arguments: { name: { description: 'the name of the domain class' } },
    options: FORCE,
    load: () => ({ run: (require('./artefacts') as Generators).createScaffoldController }),
  }),
  generator('create-service', 'a service', './artefacts', 'createService'),
  generator('create-tag-lib', 'a tag library', './artefacts', 'createTagLib'),
  generator('create-filters', 'a filters class', './artefacts', 'createFilters'),
  command({
    name: 'create-command',
    description: 'Creates a command object, which binds and validates a form',
    help: `${FIELDS_HELP}\n\n  sangreal create-command Order quantity:int note:optional`,
    arguments: { name: { description: 'the name of the command object' }, ...FIELDS },
    options: FORCE,
    load: (): typeof import('./command-object') => require('./command-object'),
  }),
  generator('create-script', 'a script, which becomes a command', './artefacts', 'createScript'),
  generator('create-unit-test', 'a unit test', './tests', 'createUnitTest'),
  generator('create-integration-test', 'an integration test', './tests', 'createIntegrationTest'),
  generator('create-functional-test', 'a functional test', './tests', 'createFunctionalTest'),
];
