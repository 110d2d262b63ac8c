import { command } from '../frame/command';

export const INTERACTIVE_COMMANDS = [
  command({
    name: 'interactive',
    description: 'Reads commands at a prompt, as a bare "sangreal" does',
    help: 'Tab completes. A line that starts with ! goes to the shell, "cd" changes the folder, and "exit" leaves.',
    needsApplication: false,
    load: (): typeof import('./interactive') => require('./interactive'),
  }),
];
