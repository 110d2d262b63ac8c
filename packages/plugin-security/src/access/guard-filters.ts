import { Filters, Inject, type Filter, type LinkGenerator, type PageRenderer } from '@sangreal/runtime';
import type { SecurityService } from '../security-service';
import type { Gate } from './gate';
import type { Requirement } from './roles';

/** Stands before every action. Filters run once the URL is resolved, and again after each `forward`. */
export class SecurityGuardFilters extends Filters {
  @Inject('securityGate') private gate!: Gate;
  @Inject() private securityService!: SecurityService;
  @Inject() private linkGenerator!: LinkGenerator;
  @Inject() private pageRenderer!: PageRenderer;

  readonly filters: Filter[] = [{ before: () => this.guard() }];

  // An open action costs no promise and no query.
  private guard(): Promise<void> | undefined {
    const { webRequest } = this;
    const requirements = this.gate.table.requirements(webRequest.controllerName, webRequest.actionName, webRequest);
    return requirements.every((requirement) => requirement === 'permitAll') ? undefined : this.check(requirements);
  }

  private async check(requirements: readonly Requirement[]): Promise<void> {
    // Neither a proxy nor the back button may show it after a logout.
    this.response.setHeader('Cache-Control', 'no-store');

    if (await this.gate.admits(requirements)) return;
    if (await this.securityService.isLoggedIn()) this.refuse();
    else this.askForLogin();
  }

  private refuse(): void {
    const view = this.webRequest.application.config.security.deniedView;

    if (this.wantsPage && this.pageRenderer.hasView(view)) this.render({ view, status: 403 });
    else this.sendError(403);
  }

  private askForLogin(): void {
    const { request, response, linkGenerator: links } = this;

    if (this.gate.table.hasLoginPage) {
      // The browser comes back with GET, which would not repeat a write.
      const returns = request.method === 'GET' && !request.xhr;
      const params = returns ? { returnTo: request.uri.slice(links.contextPath.length) } : {};
      const target = { ...this.webRequest.application.config.security.loginPage, params };

      if (this.wantsPage) return this.redirect(target);
      if (request.getHeader('HX-Request')) response.setHeader('HX-Redirect', links.link(target));
    }

    response.setHeader('WWW-Authenticate', 'Cookie');
    this.sendError(401);
  }

  /** Only a browser that is going to a page asks for HTML by name. */
  private get wantsPage(): boolean {
    const { request, format } = this.webRequest;
    return !request.xhr && format !== 'json' && format !== 'xml' && /text\/html/.test(request.headers.accept ?? '');
  }
}
