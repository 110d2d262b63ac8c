import { command } from '../frame/command';

export const TEST_APP_COMMANDS = [
  command({
    name: 'test-app',
    description: "Runs the application's tests",
    arguments: { patterns: { description: 'run only the files that match', optional: true, many: true } },
    environment: 'test',
    load: (): typeof import('./test-app') => require('./test-app'),
  }),
];
