import type { RequestListener } from 'node:http';
import type { Application } from '@sangreal/core';
import type { Express as ExpressApplication, NextFunction, Request, Response } from 'express';
import { HttpError } from '../http/http-error';
import { crossSiteGuard } from './cross-site-guard';
import { RequestHost, type Activity } from './request-host';
import { securityHeaders } from './security-headers';

/** The Express application that `doWithExpress` is given. */
export type Express = ExpressApplication;

declare global {
  namespace Sangreal {
    interface Plugin {
      /** Adds Express middleware or routes. They run before the application's files and controllers. */
      doWithExpress?(express: Express, application: Application): void | Promise<void>;
    }
  }
}

/** The classes that Node is to make each request and response from. */
export interface MessageClasses {
  readonly IncomingMessage: { readonly prototype: object };
  readonly ServerResponse: { readonly prototype: object };
}

/** Answers with an Express application that hosts the dispatcher, behind the plugins' and the application's middleware. */
export async function createExpress(
  application: Application,
  classes: MessageClasses,
  activity: Activity,
): Promise<RequestListener> {
  const express = (require('express') as typeof import('express'))();
  const { server, http } = application.config;

  express.disable('x-powered-by');
  express.set('trust proxy', server.trustProxy);
  express.set('env', application.environment);

  // Express swaps the prototype of every request and response, which V8 makes several times slower than all the rest.
  // When Node has made them with that prototype, the swap changes nothing.
  express.request = Object.setPrototypeOf(classes.IncomingMessage.prototype, express.request) as Request;
  express.response = Object.setPrototypeOf(classes.ServerResponse.prototype, express.response) as Response;

  // Middleware may answer by itself, so it needs the headers set first. With none, they are written in one go later.
  const headers = securityHeaders(http.securityHeaders);
  const guard = crossSiteGuard(application.beans.get('webRuntime'));
  express.use((req, res, next) => {
    for (const { name, value } of headers) res.setHeader(name, value);
    return guard(req, res, next);
  });

  await application.plugins.run('doWithExpress', express, application);
  for (const middleware of server.middleware) express.use(middleware);

  const { stack } = express.router;
  const hasMiddleware = stack.length > 1;
  if (!hasMiddleware) stack.pop();

  const host = new RequestHost(application, hasMiddleware ? [] : headers, activity);
  express.use((req, res) => host.handle(req, res));
  express.use((error: unknown, req: Request, res: Response, _next: NextFunction) => host.handleError(error, req, res));
  return hasMiddleware ? express : aroundTheRouter(express, host);
}

/** With nothing to route, Express would spend a twentieth of a short request's time only to set these. */
function aroundTheRouter(express: Express, host: RequestHost): RequestListener {
  return (incoming, outgoing) => {
    const [req, res] = [incoming as Request, outgoing as Response];
    // After a reload, the socket still makes them for the application before.
    if (req.app !== express) return void express(req, res);

    const next = (error: unknown): void => host.handleError(error ?? new HttpError(404), req, res);
    req.res = res;
    req.next = next;
    req.baseUrl = '';
    req.originalUrl = req.url;
    req.params = {};
    res.locals = Object.create(null) as Response['locals'];
    host.handle(req, res);
  };
}
