import { Secured } from 'sangreal/security';
import { ChangePasswordCommand, ForgotPasswordCommand, ResetPasswordCommand } from './AuthCommands';
import { AuthPageController } from './AuthPageController';

@Secured('permitAll')
export class PasswordController extends AuthPageController {
  static defaultAction = 'change';
  static allowedMethods = { sendLink: 'POST', saveReset: 'POST', saveChange: 'POST' };

  forgot() {
    return { form: new ForgotPasswordCommand() };
  }

  async sendLink(form: ForgotPasswordCommand) {
    const throttled = form.hasErrors()
      ? null
      : await this.securityService.requestPasswordReset(form.email, (user, token) =>
          this.accountService.sendResetLink(user, token),
        );

    // The same answer whether or not the address has an account.
    if (!form.hasErrors() && !throttled) return this.leave('auth.forgot.done', '/login');

    this.refuse(form, throttled);
    return this.render({ view: 'forgot', model: { form } });
  }

  async reset(token = '') {
    const user = await this.securityService.findUserByResetToken(token);
    if (!user) return this.expired();

    this.response.setHeader('Cache-Control', 'no-store');
    return { form: new ResetPasswordCommand(), token };
  }

  async saveReset(form: ResetPasswordCommand, token = '') {
    if (form.hasErrors()) return this.render({ view: 'reset', model: { form, token }, status: 422 });

    const user = await this.securityService.resetPassword(token, form.password);
    if (!user) return this.expired();

    this.securityService.login(user);
    return this.leave('auth.change.done');
  }

  @Secured('isAuthenticated')
  change() {
    return { form: new ChangePasswordCommand() };
  }

  @Secured('isAuthenticated')
  async saveChange(form: ChangePasswordCommand) {
    const result = form.hasErrors() ? null : await this.securityService.changePassword(form.oldPassword, form.password);
    if (result?.status === 'ok') return this.leave('auth.change.done');

    if (result?.status === 'failed') form.errors.rejectValue('oldPassword', 'auth.change.failed');
    this.refuse(form, result?.status === 'throttled' ? result : null);
    return this.render({ view: 'change', model: { form } });
  }

  private expired() {
    this.render({ view: 'expired', status: 410 });
  }
}
