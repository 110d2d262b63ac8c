import { command } from '../frame/command';

export const CHECK_COMMANDS = [
  command({
    name: 'check',
    description: 'Type-checks the application and its views',
    help: 'It also finds links, templates, layouts, URL mappings, injected names and message codes that lead nowhere.',
    load: (): typeof import('./check') => require('./check'),
  }),
];
