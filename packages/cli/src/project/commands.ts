import { command } from '../frame/command';

export const PROJECT_COMMANDS = [
  command({
    name: 'url-mappings-report',
    description: 'Prints the URL mappings',
    load: (): typeof import('./url-mappings-report') => require('./url-mappings-report'),
  }),
  command({
    name: 'stats',
    description: 'Counts the files and lines of code',
    load: (): typeof import('./stats') => require('./stats'),
  }),
  command({
    name: 'set-version',
    description: "Sets the application's version",
    arguments: { version: { description: 'the new version, such as 1.2.0' } },
    load: (): typeof import('./set-version') => require('./set-version'),
  }),
  command({
    name: 'clean',
    description: 'Removes builds, reports, caches and generated types',
    refresh: false,
    load: (): typeof import('./clean') => require('./clean'),
  }),
];
