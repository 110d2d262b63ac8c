import { createHash, timingSafeEqual } from 'node:crypto';
import { Action, Controller, Inject } from '@sangreal/runtime';
import type { Endpoint } from './endpoint';
import { failure, INVALID_REQUEST, METHOD_NOT_FOUND, REFUSED } from './protocol';

/** The part of the plugin `security` that this one uses. */
export interface RoleChecker {
  isLoggedIn(): Promise<boolean>;
  hasRole(role: string): Promise<boolean>;
}

export const CLOSED = 'JSON-RPC is closed until "expose.token" or "expose.role" is set.';

/** JSON-RPC over HTTP. As a controller, it has the application's filters, limits and session. */
export class JsonRpcController extends Controller {
  static allowedMethods = { call: 'POST' };

  @Inject('jsonRpcEndpoints') private endpoints!: ReadonlyMap<string, Endpoint>;
  @Inject({ optional: true }) private securityService?: RoleChecker;

  @Action({ service: String })
  async call(service: string | null): Promise<void> {
    const { token, role } = this.webRequest.application.config.expose;
    if (token === undefined && role === undefined) return this.#fail(403, REFUSED, CLOSED);

    // This comes first, so that a stranger cannot learn which services there are.
    if (!this.#hasToken(token) && !(role !== undefined && (await this.securityService?.hasRole(role)))) {
      if (role !== undefined && (await this.securityService?.isLoggedIn()))
        return this.#fail(403, REFUSED, 'Forbidden');

      this.response.setHeader('WWW-Authenticate', token === undefined ? 'Cookie' : 'Bearer');
      return this.#fail(401, REFUSED, 'Unauthorized');
    }

    const endpoint = this.endpoints.get(service ?? '');
    if (!endpoint) return this.#fail(404, METHOD_NOT_FOUND, 'Service not found');
    if (this.request.format !== 'json') return this.#fail(415, INVALID_REQUEST, 'Send the body as application/json.');

    const json = await endpoint.answer(this.request.body);
    this.render(json ? { json } : { status: 204 });
  }

  #hasToken(token: string | undefined): boolean {
    const sent = /^Bearer +(\S+)$/i.exec(this.request.getHeader('Authorization') ?? '')?.[1];
    return token !== undefined && sent !== undefined && timingSafeEqual(sha256(sent), sha256(token));
  }

  #fail(status: number, code: number, message: string): void {
    this.render({ json: failure(null, code, message), status });
  }
}

// Hashes have one length, so comparing them tells nothing of the token's.
function sha256(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
