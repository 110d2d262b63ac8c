import { defineConfig } from 'sangreal';

export default defineConfig({
  log: { level: 'info' },

  // The settings for the environment that is running win over those above.
  environments: {
    development: {},
    test: { log: { level: 'warn' } },
    production: {},
  },
});
