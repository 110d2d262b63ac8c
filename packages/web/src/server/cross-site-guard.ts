import type { RequestHandler } from 'express';
import type { WebRuntime } from '../dispatch/web-runtime';
import { crossSiteError, isCrossSiteWrite } from '../http/cross-site';
import { HttpRequest } from '../http/http-request';

const WRITING_METHODS = ['POST', 'PUT', 'PATCH', 'DELETE'];

/** Keeps cross-site writes from middleware and Express routes, which answer before the dispatcher could refuse them. */
export function crossSiteGuard(runtime: WebRuntime): RequestHandler {
  const { http, limits } = runtime.application.config;
  const prefixes = http.crossSitePaths.map((path) => `${path.replace(/\/$/, '')}/`);

  return (req, _res, next) => {
    const request = new HttpRequest(req, limits, req);
    if (!isCrossSiteWrite(request, runtime.trustedOrigins)) return next();

    const isOpen =
      prefixes.some((prefix) => `${request.path}/`.startsWith(prefix)) || leadsToOpenAction(runtime, request);
    next(isOpen ? undefined : crossSiteError());
  };
}

// The body may still change the method, so any counts here. The dispatcher checks the action that really runs.
function leadsToOpenAction({ links, mappings, controllers }: WebRuntime, request: HttpRequest): boolean {
  const path = links.pathWithin(request.path);

  return WRITING_METHODS.some((method) => {
    const match = path?.startsWith('/') ? mappings.match(path, method) : undefined;
    return match?.action !== undefined && controllers.action(match.controller!, match.action)?.allowsCrossSite;
  });
}
