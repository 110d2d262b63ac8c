import { defineDataSource } from 'sangreal';

// DATABASE_URL overrides `url`, except in tests, which read TEST_DATABASE_URL.
export default defineDataSource({
  // The schema comes from app/migrations. After changing a domain class, run dbm-gorm-diff.
  migrateOnStart: true,

  environments: {
    development: { url: 'sqlite:db/development.db' },
    test: { url: 'sqlite::memory:', dbCreate: 'create-drop' },
    production: { url: 'sqlite:db/production.db' },
  },
});
