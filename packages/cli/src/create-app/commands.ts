import { command, FORCE } from '../frame/command';

/** What `create-app` and `create-plugin` both take. */
export const NEW_PROJECT = {
  arguments: { name: { description: 'its name, which is also its new folder', optional: true } },
  options: {
    inplace: { description: 'use the current folder' },
    skipInstall: { description: 'run no npm install; only link node_modules/sangreal to this copy' },
    ...FORCE,
  },
  needsApplication: false,
} as const;

export const CREATE_APP_COMMANDS = [
  command({
    name: 'create-app',
    description: 'Creates an application',
    ...NEW_PROJECT,
    load: (): typeof import('./create-app') => require('./create-app'),
  }),
];
