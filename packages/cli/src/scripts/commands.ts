import { command } from '../frame/command';

const BOOTSTRAP = { bootstrap: { description: 'do not run BootStrap', default: true } } as const;

export const SCRIPT_COMMANDS = [
  command({
    name: 'run-script',
    description: "Boots the application without HTTP, and awaits a file's default export",
    help: 'The function is given the application, and the values that follow the file. Put -- before any that starts with a dash.',
    arguments: {
      file: { description: 'the file to run' },
      values: { description: 'passed to the function', optional: true, many: true },
    },
    options: BOOTSTRAP,
    load: (): typeof import('./run-script') => require('./run-script'),
  }),
  command({
    name: 'console',
    aliases: ['shell'],
    description: 'Opens a REPL with the domain classes and beans in scope',
    options: { sandbox: { description: 'roll back every change to the database on exit' }, ...BOOTSTRAP },
    load: (): typeof import('../console/console') => require('../console/console'),
  }),
];
