import { normaliseLocale } from '@sangreal/core';
import { readBody } from '../body/read-body';
import { HttpError, malformed, methodNotAllowed } from '../http/http-error';
import { LOCALE_COOKIE } from '../http/request-locale';
import { refuseNul } from '../http/url-text';
import type { UrlMatch } from '../mappings/mapping-table';
import { andThen, type MaybePromise } from '../maybe-promise';
import { ParameterTree, type Values } from '../params/parameter-tree';
import { addUrlEncoded } from '../params/url-encoded';
import type { WebRequest } from './web-request';

const OVERRIDING_METHODS = new Set(['PUT', 'PATCH', 'DELETE']);
const ACTION_BUTTON = '_action_';
const YEAR = 365 * 24 * 60 * 60;

/** Loads the session, and parses the query and the body. Each is skipped when the request has none. */
export function readInput(webRequest: WebRequest): MaybePromise<void> {
  const { request, application } = webRequest;
  const hasSession = request.headers.cookie?.includes(application.config.session.cookie.name);

  return andThen(hasSession ? webRequest.sessionState.record.load() : undefined, () => {
    if (request.queryString === '') return readBody(webRequest, 0);

    const tree = addUrlEncoded(new ParameterTree(application.config.limits), request.queryString);
    webRequest.query = tree.build();
    return readBody(webRequest, tree.count);
  });
}

/** Finds the mapping of a request whose input has been read, and points the request at its action. */
export function resolveMapping(webRequest: WebRequest): UrlMatch | undefined {
  const { request, runtime } = webRequest;
  if (!request.path.startsWith('/')) throw malformed('The URL has no path.');

  const path = runtime.links.pathWithin(refuseNul(request.path));
  if (path === undefined) return undefined;

  const isForm = request.format === 'form' || request.format === 'multipart';
  const fields = isForm ? (request.body as Values) : undefined;
  if (request.method === 'POST') overrideMethod(webRequest, fields?._method ?? webRequest.query?._method);

  const otherMethods: string[] = [];
  const found = runtime.mappings.match(path, request.method, otherMethods);
  rememberLocale(webRequest, found?.variables.lang ?? found?.mapping.params?.lang ?? webRequest.query?.lang);
  if (!found && otherMethods.length > 0) throw methodNotAllowed(otherMethods);
  if (!found) return undefined;

  const button = buttonIn(fields) ?? buttonIn(webRequest.query);
  const match = button === undefined || found.action === undefined ? found : followButton(webRequest, found, button);

  webRequest.match = match;
  webRequest.enter(match.controller, match.action);
  return match;
}

function overrideMethod({ request }: WebRequest, asked: unknown): void {
  if (typeof asked === 'string' && OVERRIDING_METHODS.has(asked.toUpperCase())) request.method = asked.toUpperCase();
}

function buttonIn(values: Values | undefined): string | undefined {
  for (const name in values) if (name.startsWith(ACTION_BUTTON)) return name.slice(ACTION_BUTTON.length);
  return undefined;
}

// The request goes on as if it had been sent to the action's own URL, so a button reaches nothing that a URL
// does not, and passes the same filters.
function followButton(webRequest: WebRequest, match: UrlMatch, button: string): UrlMatch {
  const { links, mappings, controllers } = webRequest.runtime;
  const controller = match.controller!;
  const action = controllers.actionName(controller, button);
  if (action === undefined) throw new HttpError(404);
  if (action === match.action) return match;

  const { controller: _controller, action: _action, ...params } = match.variables;
  const path = links.link({ controller, action, params, base: '' }).split('?', 1)[0]!;
  const { request } = webRequest;

  // A form's button for delete sends the form's own method, where `resources` asks for DELETE.
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    overrideMethod(webRequest, links.methodFor({ controller, action, params }));
  }

  const target = mappings.match(path, request.method);
  if (target?.controller !== controller || target.action !== action) throw new HttpError(404);

  webRequest.path = path;
  return { ...target, variables: { ...params, ...target.variables }, format: match.format };
}

// Only the URL can change it: a field named "lang" in a form is the form's own.
function rememberLocale(webRequest: WebRequest, lang: unknown): void {
  const locale = typeof lang === 'string' ? normaliseLocale(lang) : undefined;
  if (locale === undefined) return;

  const { request, response, runtime } = webRequest;
  webRequest.locale = locale;
  if (request.cookies[LOCALE_COOKIE] === locale) return;
  response.setCookie(LOCALE_COOKIE, locale, { maxAge: YEAR, path: runtime.links.contextPath || '/' });
}
