import { command } from '../frame/command';

export const HELP_COMMANDS = [
  command({
    name: 'help',
    description: 'Lists the commands, or explains one',
    arguments: { command: { description: 'the command to explain', optional: true } },
    needsApplication: false,
    load: (): typeof import('./help') => require('./help'),
  }),
];
