import type { Application, Logger } from '@sangreal/core';
import type { Request, Response } from 'express';
import { answerError } from '../dispatch/answer-error';
import { dispatch } from '../dispatch/dispatch';
import { WebRequest } from '../dispatch/web-request';
import type { WebRuntime } from '../dispatch/web-runtime';
import { HttpError } from '../http/http-error';
import { HttpRequest } from '../http/http-request';
import { HttpResponse, isStream, type HeaderList } from '../http/http-response';
import { andThen, settle, type MaybePromise } from '../maybe-promise';
import { logAccess } from './access-log';
import { looksLikeFile, type PublicFiles } from './public-files';
import { afterTheBatch } from './request-batches';
import { writeResponse } from './write-response';

/** Counts what is still going on. */
export interface Activity {
  readonly closing: boolean;
  begin(): void;
  end(): void;
}

/** The optional bean `pageDecorator`, which may change a finished HTML page. Development adds its refresh script so. */
export type PageDecorator = (page: string, req: Request) => string;

/** Joins Express to the dispatcher: each request that gets here is a unit of work, which ends after its response. */
export class RequestHost {
  private readonly runtime: WebRuntime;
  private readonly files: PublicFiles;
  private readonly decorate: PageDecorator | undefined;
  private readonly accessLog: Logger | undefined;

  constructor(
    private readonly application: Application,
    private readonly defaults: HeaderList,
    private readonly activity: Activity,
  ) {
    this.runtime = application.beans.get('webRuntime');
    this.files = application.beans.get('publicFiles');
    this.decorate = application.beans.has('pageDecorator') ? application.beans.get('pageDecorator') : undefined;
    this.accessLog = application.config.server.accessLog ? application.logger('web.access') : undefined;
  }

  handle(req: Request, res: Response): void {
    this.serve(req, res, (webRequest) => {
      const isFile = looksLikeFile(webRequest.request.path);
      if (isFile && this.sendPublicFile(webRequest)) return undefined;
      return dispatch(webRequest, isFile ? undefined : this.sendPublicFile);
    });
  }

  /** Answers an error of Express middleware as one of an action. */
  handleError(error: unknown, req: Request, res: Response): void {
    const { status, expose, message } = (error ?? {}) as { status?: unknown; expose?: unknown; message?: string };
    const isClients = typeof status === 'number' && status >= 400 && status < 500 && !(error instanceof HttpError);
    const failure = isClients ? new HttpError(status, expose === true ? message : undefined, { cause: error }) : error;

    this.serve(req, res, (webRequest) => answerError(webRequest, failure));
  }

  private serve(req: Request, res: Response, answer: (webRequest: WebRequest) => MaybePromise<unknown>): void {
    const request = new HttpRequest(req, this.application.config.limits, req);
    const webRequest = new WebRequest(this.runtime, request, new HttpResponse(res, this.defaults));
    const { context } = webRequest;

    if (this.accessLog) logAccess(this.accessLog, webRequest, res);
    this.activity.begin();

    const end = (): MaybePromise<void> => andThen(context.end(), () => this.activity.end());
    const fail = (error: unknown): MaybePromise<void> => {
      this.report(error);
      res.destroy();
      return end();
    };
    const write = (): MaybePromise<void> => settle(() => this.write(webRequest, req, res), end, fail);

    void context.run(() => settle(() => afterTheBatch(answer(webRequest)), write, fail));
  }

  private write(webRequest: WebRequest, req: Request, res: Response): Promise<void> | undefined {
    const { response, exception } = webRequest;

    // What has been sent cannot be taken back, and must not look complete.
    if (exception !== undefined && res.headersSent && !res.writableEnded) return void res.destroy();
    if (this.activity.closing) response.setHeader('Connection', 'close');
    webRequest.sendRequestId();
    if (this.decorate && typeof response.body === 'string' && response.contentType?.startsWith('text/html')) {
      response.body = this.decorate(response.body, req);
    }

    // A client may not read the answer until it has sent all, so the rest of a refused body is thrown away.
    if (!req.complete && req.readableDidRead) res.once('finish', () => req.unpipe().resume());

    // Node starts a connection's idle timer in the context that ended its response, and so would keep all that the
    // request loaded for as long as the client stays. Only a stream or the application's own listeners need that context.
    const send = (): Promise<void> | undefined => writeResponse(response, res, this.report);
    return isStream(response.body) || response.sharesHeaders ? send() : this.application.ambient.run(send);
  }

  private readonly report = (error: unknown): void => {
    this.application.logger('web').error({ err: error }, 'A response could not be written');
  };

  private readonly sendPublicFile = ({ request, response }: WebRequest): boolean => {
    const isRead = request.method === 'GET' || request.method === 'HEAD';
    const path = isRead ? this.runtime.links.pathWithin(request.path) : undefined;
    const file = path === undefined ? undefined : this.files.find(path);
    if (file === undefined) return false;

    response.body = { file };
    const age = this.files.isImmutable(file) ? '31536000, immutable' : this.application.config.server.staticMaxAge;
    response.setHeader('Cache-Control', `public, max-age=${age}`);
    return true;
  };
}
