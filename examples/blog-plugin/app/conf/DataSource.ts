import { defineDataSource } from 'sangreal';

// DATABASE_URL overrides `url`, except in tests, which read TEST_DATABASE_URL.
export default defineDataSource({
  // `update` adds tables and columns as the domain classes grow. It never drops or rewrites one.
  dbCreate: 'update',

  environments: {
    development: { url: 'sqlite:db/development.db' },
    test: { url: 'sqlite::memory:', dbCreate: 'create-drop' },
    production: { url: 'sqlite:db/production.db' },
  },
});
