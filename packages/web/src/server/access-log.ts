import type { Logger } from '@sangreal/core';
import type { Response } from 'express';
import type { WebRequest } from '../dispatch/web-request';
import { pathWithoutSecrets } from '../params/secret-params';

/** Logs a request once it is over. The query stays out, because it may hold a secret. */
export function logAccess(log: Logger, webRequest: WebRequest, res: Response): void {
  const began = performance.now();
  const { requestId, request } = webRequest;
  const { ip } = res.req;

  res.once('close', () => {
    const ms = Math.round((performance.now() - began) * 10) / 10;
    const fields = { requestId, status: res.statusCode, ms, ip, aborted: !res.writableFinished || undefined };
    log.info(fields, '%s %s', request.method, pathWithoutSecrets(webRequest));
  });
}
