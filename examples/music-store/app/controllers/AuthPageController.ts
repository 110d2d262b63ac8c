import { Controller, Inject, type Command } from 'sangreal';
import type { SecurityService, Throttled } from 'sangreal/security';
import type { AccountService } from '../services/AccountService';

/** What the pages for logins and passwords share. */
export abstract class AuthPageController extends Controller {
  @Inject() accountService!: AccountService;
  @Inject() securityService!: SecurityService;

  /** Sets the status for a form that comes back with errors, and gives them the reason if it was throttled. */
  protected refuse(form: Command, throttled?: Throttled | null): void {
    this.response.status = throttled ? 429 : 422;
    if (!throttled) return;

    this.response.setHeader('Retry-After', String(throttled.retryAfter));
    form.errors.reject('auth.throttled', [Math.ceil(throttled.retryAfter / 60)]);
  }

  /** Goes on with a message. As a `uri`, an address stays on this site, whoever wrote it. */
  protected leave(code: string, returnTo?: string): void {
    this.flash.authMessage = this.g.message({ code });
    this.redirect({ uri: returnTo?.startsWith('/') ? returnTo : '/' });
  }
}
