import { Secured } from 'sangreal/security';
import { LoginCommand, SignUpCommand } from './AuthCommands';
import { AuthPageController } from './AuthPageController';

@Secured('permitAll')
export class AuthController extends AuthPageController {
  static defaultAction = 'login';
  static allowedMethods = { authenticate: 'POST', register: 'POST', logout: 'POST' };

  login(returnTo?: string) {
    return { form: new LoginCommand(), returnTo };
  }

  async authenticate(form: LoginCommand, returnTo?: string) {
    const result = form.hasErrors() ? null : await this.securityService.authenticate(form.email, form.password);
    const wantsJson = this.webRequest.format === 'json';

    if (result?.status === 'ok') {
      this.securityService.login(result.user);
      return wantsJson ? this.render({ status: 204 }) : this.leave('auth.login.done', returnTo);
    }

    // One message for every reason, so that it tells nobody who has an account.
    if (result?.status === 'failed') form.errors.reject('auth.login.failed');
    this.refuse(form, result?.status === 'throttled' ? result : null);

    if (wantsJson) return this.render({ json: { errors: form.errors.allErrors } });
    return this.render({ view: 'login', model: { form, returnTo } });
  }

  signUp(returnTo?: string) {
    return { form: new SignUpCommand(), returnTo };
  }

  async register(form: SignUpCommand, returnTo?: string) {
    const throttled = form.hasErrors() ? null : await this.securityService.throttle('signUp', form.email);

    if (!form.hasErrors() && !throttled) {
      const user = await this.accountService.createUser(form.email, form.password);
      if (!user.hasErrors()) {
        this.securityService.login(user);
        await this.accountService.afterSignUp(user);
        return this.leave('auth.signUp.done', returnTo);
      }
      for (const error of user.errors.allErrors) form.errors.add(error);
    }

    this.refuse(form, throttled);
    return this.render({ view: 'signUp', model: { form, returnTo } });
  }

  logout() {
    this.securityService.logout();
    return this.webRequest.format === 'json' ? this.render({ status: 204 }) : this.leave('auth.logout.done');
  }
}
