import { isPlainObject } from '@sangreal/core';
import { COMPLETE } from '../dispatch/outcome';
import type { WebRequest } from '../dispatch/web-request';
import { isSafeMethod } from '../http/cross-site';
import { encodeComponent } from '../http/url-text';
import type { AnyLinkTarget } from '../links/link-target';
import type { Mapping } from '../mappings/mapping';
import type { Variables } from '../mappings/match-segments';
import type { Values } from '../params/parameter-tree';
import { refuseUntrusted, submittedValues } from '../params/params';
import { beginResponse } from './render';

export interface RedirectOptions {
  /** Tells browsers and search engines to use the new address from now on. */
  permanent?: boolean | undefined;
}

/** A path, a saved domain object, or a link's target. */
export function redirect(webRequest: WebRequest, to: string | object): void {
  const { request, response, runtime } = webRequest;
  const target = targetOf(refuseUntrusted(to, 'redirect'));
  const location = runtime.links.link(target);
  const isRead = isSafeMethod(request.method);

  beginResponse(webRequest, 'redirect');
  webRequest.redirectArgs = target;
  webRequest.outcome = COMPLETE;

  // After a write, 303 makes every client follow with GET, and 308 makes it repeat the write at the new address.
  response.status = target.permanent ? (isRead ? 301 : 308) : isRead ? 302 : 303;
  response.setHeader('Location', location);
}

function targetOf(to: string | object): AnyLinkTarget & RedirectOptions {
  if (typeof to === 'string') return { uri: to };
  return isPlainObject(to) ? to : { resource: to };
}

/** Follows a mapping's `redirect`, which passes on the URL's variables and its query. */
export function redirectByMapping(webRequest: WebRequest, mapping: Mapping, variables: Variables): void {
  const { redirect: to, permanent } = mapping;
  const { query } = webRequest;

  if (typeof to !== 'string') {
    const { controller, action, ...own } = variables;
    const params =
      to?.uri === undefined && to?.url === undefined ? { ...query, ...own, ...to?.params } : { ...query, ...to.params };
    return redirect(webRequest, { controller, action, ...to, params, permanent });
  }

  const address = to.replace(/\$\{?([A-Za-z_]\w*)\}?/g, (text, name: string) =>
    mapping.pattern.variables.includes(name) ? (variables[name] ?? '').split('/').map(encodeComponent).join('/') : text,
  );
  redirect(webRequest, { [/^https?:/.test(to) ? 'url' : 'uri']: address, params: query, permanent });
}

export interface ForwardOptions {
  id?: string | number | bigint | null | undefined;
  /** They are added to the request's own. */
  params?: object | undefined;
}

export function forward(
  webRequest: WebRequest,
  target: ForwardOptions & Pick<AnyLinkTarget, 'controller' | 'action'>,
): void {
  const { controller = webRequest.controllerName ?? '', id, params = {} } = refuseUntrusted(target, 'forward');
  const { name: action } = webRequest.runtime.controllers.requireAction(controller, target.action);
  const values: Values = { ...submittedValues(params), ...(id !== undefined && id !== null && { id: String(id) }) };

  beginResponse(webRequest, 'forward');
  webRequest.outcome = { kind: 'forward', controller, action, params: values };
}
