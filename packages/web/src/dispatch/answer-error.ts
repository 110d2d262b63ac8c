import { invokeAction } from '../controllers/invoke-action';
import { HttpError } from '../http/http-error';
import type { StatusMapping } from '../mappings/mapping';
import { pathWithoutSecrets } from '../params/secret-params';
import { sendData } from '../rendering/data';
import { renderOutcome, showView } from '../rendering/render-outcome';
import { plainErrorPage, type ErrorPage } from './error-page';
import { describeFailure, ownStatusOf, showsCode, type Failure } from './failure';
import type { WebRequest } from './web-request';

/** Turns an error into the response: by the mapping for its class or its status, else by a plain page. */
export async function answerError(webRequest: WebRequest, error: unknown): Promise<void> {
  const { request, response } = webRequest;

  // OPTIONS asks for just what a 405 would say.
  if (request.method === 'OPTIONS' && error instanceof HttpError && error.status === 405 && error.headers.Allow) {
    response.setHeader('Allow', `${error.headers.Allow}, OPTIONS`).status = 204;
    return;
  }

  try {
    const { mappings } = webRequest.runtime;
    const own = ownStatusOf(error);

    // A mapping for Error must not turn every 404 into a 500.
    const byClass = mappings.forError(error);
    const isTooWide = byClass?.exception?.name === 'Error' && own !== undefined && own !== byClass.status;
    const mapping = (isTooWide ? undefined : byClass) ?? mappings.forStatus(own ?? 500);

    const failure = beginAnswer(webRequest, error, mapping?.status ?? own ?? 500);
    await answerByMapping(webRequest, failure, mapping);
  } catch (second) {
    answerPlainly(webRequest, second, ownStatusOf(error) === undefined ? error : second);
  }
}

/** Answers without running any of the application's code. */
export function answerPlainly(webRequest: WebRequest, error: unknown, shown = error): void {
  if (error !== shown) log(webRequest, error, 500);
  sendFailure(webRequest, beginAnswer(webRequest, shown, ownStatusOf(shown) ?? 500, error === shown));
}

function beginAnswer(webRequest: WebRequest, error: unknown, status: number, logs = true): Failure {
  const { response } = webRequest;
  if (logs) log(webRequest, error, status);

  webRequest.exception = error;
  webRequest.outcome = undefined;
  response.discardContent();
  response.status = status;

  for (const [name, value] of Object.entries(error instanceof HttpError ? error.headers : {})) {
    response.setHeader(name, value);
  }
  return describeFailure(webRequest, error, status);
}

async function answerByMapping(webRequest: WebRequest, failure: Failure, mapping?: StatusMapping): Promise<unknown> {
  const { application, response, runtime, exception } = webRequest;

  if (mapping?.controller !== undefined && mapping.view === undefined) {
    // Filters and guards are left out: they may be what refused the request.
    const action = runtime.controllers.requireAction(mapping.controller, mapping.action);
    webRequest.enter(mapping.controller, action.name);
    await invokeAction(webRequest, action);
    return renderOutcome(webRequest);
  }

  if (wantsData(webRequest)) return sendFailure(webRequest, failure);

  if (failure.status === 500 && !mapping?.exception && showsCode(webRequest) && application.beans.has('errorPage')) {
    response.contentType = 'text/html';
    return (response.body = await application.beans.get<ErrorPage>('errorPage').render(exception, webRequest));
  }
  if (mapping?.view === undefined) return sendFailure(webRequest, failure);

  webRequest.enter(mapping.controller, undefined);
  showView(webRequest, mapping.view, { ...failure, exception: showsCode(webRequest) ? exception : undefined });
  return renderOutcome(webRequest);
}

function wantsData({ format }: WebRequest): boolean {
  return format === 'json' || format === 'xml';
}

function sendFailure(webRequest: WebRequest, failure: Failure): void {
  const { response, exception, format } = webRequest;
  const { code, message, errors } = failure;

  if (format === 'json' || format === 'xml') {
    return sendData(webRequest, format, { errors: errors ?? [{ field: null, code, message }] });
  }

  const hasStack = failure.status >= 500 && showsCode(webRequest) && !(exception instanceof HttpError);
  response.contentType = 'text/html';
  response.body = plainErrorPage(failure, hasStack ? (exception as Error | undefined)?.stack : undefined);
}

function log(webRequest: WebRequest, error: unknown, status: number): void {
  const logger = webRequest.application.logger('web');
  const level = status >= 500 ? 'error' : 'debug';
  if (!logger.isLevelEnabled(level)) return;

  // The query and the body stay out of the log, because they may hold a password.
  const where = `${webRequest.request.method} ${pathWithoutSecrets(webRequest)}`;
  logger[level]({ err: error, status }, '%s failed', where);
}
