import { defineScript } from 'sangreal';
import { User } from '../app/domain/User';
import type { AccountService } from '../app/services/AccountService';

export default defineScript({
  description: 'Give a user a role, or take it away',
  arguments: { email: { description: 'the address of the account' }, role: { description: 'such as ROLE_ADMIN' } },
  options: { revoke: { description: 'take the role away' } },

  run: ({ args: { email, role }, options, output, fail, withApplication }) =>
    withApplication(async ({ beans, config }) => {
      const known = Object.keys(config.security.roles);
      if (!options.revoke && !known.includes(role)) fail(`There is no role ${role}. Use ${known.join(' or ')}.`);

      const user = (await User.findByEmail(User.normalise(email))) ?? fail(`No account has the address ${email}.`);
      const accounts = beans.get<AccountService>('accountService');

      await (options.revoke ? accounts.revokeRole(user, role) : accounts.grantRole(user, role));
      output.success(`${user.email} ${options.revoke ? 'no longer has' : 'has'} ${role}.`);
    }),
});
