import type * as security from 'sangreal/security';
import { User } from '../domain/User';

/** How the security plugin reaches this application's users. */
export class UserDetailsService implements security.UserDetailsService {
  static transactional = false;

  findById(id: string): Promise<User | null> {
    return User.get(id);
  }

  findByUsername(email: string): Promise<User | null> {
    return User.findByEmail(User.normalise(email));
  }

  async rolesOf(user: User): Promise<string[]> {
    return (await user.roles).map((role) => role.authority);
  }

  async savePasswordHash(user: User, hash: string): Promise<void> {
    user.passwordHash = hash;
    await user.save({ failOnError: true });
  }
}
