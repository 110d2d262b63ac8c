import { defineConfig } from 'sangreal';

export default defineConfig({
  log: { level: 'info' },
  blog: { title: 'News' },
  mail: { from: 'Music Store <store@example.com>' },

  // The settings for the environment that is running win over those above.
  environments: {
    test: { log: { level: 'warn' } },
  },
});
