import { command } from '../frame/command';

export const RUN_APP_COMMANDS = [
  command({
    name: 'run-app',
    description: 'Serves the application, and picks up changes to it',
    options: {
      port: {
        description: 'the port, 8080 unless PORT or Config says; 0 takes a free one',
        type: 'number',
        short: 'p',
      },
      host: { description: 'the address to listen on, loopback unless HOST or Config says', type: 'string' },
      https: { description: 'serve HTTPS, with a self-signed certificate' },
      debug: { description: "open Node's inspector, for a debugger to attach to" },
    },
    load: (): typeof import('./run-app') => require('./run-app'),
  }),
];
