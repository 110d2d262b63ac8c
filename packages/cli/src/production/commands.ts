import { command } from '../frame/command';

export const PRODUCTION_COMMANDS = [
  command({
    name: 'build',
    aliases: ['war'],
    description: 'Compiles the application into target/, and packs it for another machine',
    help: 'There, unpack the archive and run "npm install --omit=dev", then "node server.js".',
    environment: 'production',
    load: (): typeof import('./build') => require('./build'),
  }),
  command({
    name: 'start',
    aliases: ['run-war'],
    description: 'Serves the last build',
    options: {
      port: { description: 'the port, 8080 unless PORT or Config says', type: 'number', short: 'p' },
      host: { description: 'the address to listen on, every one unless HOST or Config says', type: 'string' },
      workers: { description: 'how many processes answer requests', type: 'number' },
    },
    environment: 'production',
    refresh: false,
    load: (): typeof import('./start') => require('./start'),
  }),
];
