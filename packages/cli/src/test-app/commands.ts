import { command } from '../frame/command';

export const TEST_APP_COMMANDS = [
  command({
    name: 'test-app',
    description: "Runs the application's tests",
    help: [
      'Phases and patterns may be combined:',
      '  sangreal test-app unit: integration:',
      '  sangreal test-app AlbumController "*Service" "com.shop.*"',
      '  sangreal test-app unit: AlbumController.save',
      '',
      'Reports are written to target/test-reports.',
    ].join('\n'),
    arguments: {
      patterns: { description: 'phases, such as unit:, and names of tests', optional: true, many: true },
    },
    options: {
      watch: { description: 'run again after each change' },
      coverage: { description: 'measure which lines the tests run' },
      rerun: { description: 'run only the tests that failed last time' },
      baseUrl: { description: 'run functional tests against the server at this URL', type: 'string' },
      war: { description: 'run functional tests against a new build' },
    },
    environment: 'test',
    load: (): typeof import('./test-app') => require('./test-app'),
  }),
];
