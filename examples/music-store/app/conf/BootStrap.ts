import { Inject, withTransaction, type Application } from 'sangreal';
import { saveSampleData } from '../../src/sample-data';
import { Artist } from '../domain/Artist';
import { User } from '../domain/User';
import type { AccountService } from '../services/AccountService';

const ADMIN = { email: 'admin@example.com', password: 'let the music play' };

export class BootStrap {
  @Inject() accountService!: AccountService;
  @Inject() application!: Application;

  async init(): Promise<void> {
    if ((await Artist.count()) === 0) await withTransaction(saveSampleData);

    // Everyone can read this password, so only development has it. Elsewhere, sign up and run grant-role.
    if (this.application.environment === 'development' && !(await User.findByEmail(ADMIN.email))) {
      await this.accountService.createUser(ADMIN.email, ADMIN.password, ['ROLE_ADMIN']);
      this.log.info(`Log in as ${ADMIN.email} with the password "${ADMIN.password}" to see /admin.`);
    }
  }
}
