import { Inject, NotTransactional, type MessageSource } from 'sangreal';
import type { MailService } from 'sangreal/mail';
import type { PasswordEncoder } from 'sangreal/security';
import { Role } from '../domain/Role';
import { User } from '../domain/User';

export class AccountService {
  @Inject() mailService!: MailService;
  @Inject() messageSource!: MessageSource;
  @Inject() passwordEncoder!: PasswordEncoder;

  /** Makes an account, also for BootStrap and tests. If the user has errors, it was not saved. */
  @NotTransactional()
  async createUser(email: string, password: string, roles = ['ROLE_USER']): Promise<User> {
    // Hashing is slow on purpose, so it comes before the transaction.
    const user = User.create({ email, passwordHash: await this.passwordEncoder.hash(password) });

    await User.withTransaction(async () => {
      if (await user.save()) for (const role of roles) await this.grantRole(user, role);
    });
    return user;
  }

  /** Runs when a visitor has signed up, and their account is saved. */
  @NotTransactional()
  async afterSignUp(user: User): Promise<void> {
    const subject = this.messageSource.getMessage('mail.welcome.subject');
    const mail = { to: user.email, subject, text: { view: '/mail/welcome' }, model: { user } };

    // The account is made, so a mail server that is down must not turn the sign-up into an error page.
    await this.mailService.sendMail(mail).catch((err) => this.log.error({ err }, 'The welcome mail was not sent'));
  }

  async grantRole(user: User, authority: string): Promise<void> {
    user.roles.add(await Role.findOrSaveByAuthority(authority));
    await user.save({ failOnError: true });
  }

  async revokeRole(user: User, authority: string): Promise<void> {
    user.roles.set((await user.roles).filter((role) => role.authority !== authority));
    await user.save({ failOnError: true });
  }

  @NotTransactional()
  async sendResetLink(user: User, token: string): Promise<void> {
    await this.mailService.sendMail({
      to: user.email,
      subject: this.messageSource.getMessage('auth.mail.subject'),
      text: { view: '/mail/resetPassword' },
      model: { token },
    });
  }
}
