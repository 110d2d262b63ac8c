import { randomBytes } from 'node:crypto';
import type { SqlDatabase } from '@sangreal/runtime';
import { digest, stampOf, type CurrentUser, type SecurityUser, type UserDetailsService } from '../accounts/user';
import { orUpdate } from './tables';

/** Each user's latest token for a new password. Only its hash is stored. */
export class ResetTokens {
  /** @param timeout in seconds */
  constructor(
    private readonly database: SqlDatabase,
    private readonly timeout: number,
  ) {}

  async create(user: SecurityUser): Promise<string> {
    const { database } = this;
    const token = randomBytes(32).toString('base64url');
    const values = [digest(token), tokenStampOf(user), Date.now() + this.timeout * 1000];

    await database.execute(
      `INSERT INTO security_reset_token (user_id, token_hash, stamp, expires_at) VALUES (?, ?, ?, ?)
       ${orUpdate(database, 'user_id')} token_hash = ?, stamp = ?, expires_at = ?`,
      [String(user.id), ...values, ...values],
    );
    return token;
  }

  /** The user whose token it is, while it is good. */
  async ownerOf(token: string, users: UserDetailsService): Promise<CurrentUser | null> {
    const [row] = await this.database.query(
      'SELECT user_id, stamp FROM security_reset_token WHERE token_hash = ? AND expires_at > ?',
      [digest(token), Date.now()],
    );

    const user = row && (await users.findById(String(row[0])));
    return user?.enabled && tokenStampOf(user) === row?.[1] ? user : null;
  }

  /** Of several callers at once, only one gets true. */
  async spend(token: string, user: SecurityUser): Promise<boolean> {
    const statement = 'DELETE FROM security_reset_token WHERE user_id = ? AND token_hash = ?';
    return (await this.database.execute(statement, [String(user.id), digest(token)])) === 1;
  }
}

// A link that went to an earlier address is no good either.
function tokenStampOf(user: SecurityUser): string {
  return digest(stampOf(user), user.username);
}
