import type { PluginTable, SqlDatabase } from '@sangreal/runtime';

// Times are milliseconds since 1970, so that they compare alike on every database.
export const TABLES: readonly PluginTable[] = [
  {
    name: 'security_attempt',
    columns: [
      { name: 'id', type: 'string', length: 64 },
      { name: 'attempts', type: 'int' },
      { name: 'expires_at', type: 'bigint' },
    ],
    primaryKey: ['id'],
    indexes: [{ name: 'security_attempt_expiry', columns: ['expires_at'] }],
  },
  {
    name: 'security_reset_token',
    columns: [
      { name: 'user_id', type: 'string' },
      { name: 'token_hash', type: 'string', length: 64 },
      { name: 'stamp', type: 'string', length: 64 },
      { name: 'expires_at', type: 'bigint' },
    ],
    primaryKey: ['user_id'],
    indexes: [{ name: 'security_reset_token_hash', columns: ['token_hash'] }],
  },
];

/** What follows an insert, to update the row that already has its key. */
export function orUpdate({ dialect }: SqlDatabase, key: string): string {
  return dialect === 'mariadb' ? 'ON DUPLICATE KEY UPDATE' : `ON CONFLICT (${key}) DO UPDATE SET`;
}
