import { FORM_TOKEN_FIELD, type WebRequest } from '../dispatch/web-request';
import { redirect } from '../rendering/redirect';
import { sendError } from '../rendering/respond';

/** What `withForm` returns. Return it from the action. */
export interface FormSubmission<T> extends Promise<T | undefined> {
  /** Says what to do with a form that was sent before, or has no token. */
  invalidToken<Other>(handler: () => Other): Promise<T | Awaited<Other>>;
}

export function withForm<T>(webRequest: WebRequest, valid: () => T): FormSubmission<Awaited<T>> {
  let invalid: () => unknown = () => refuse(webRequest);

  const submit = async (): Promise<unknown> => {
    const token = webRequest.params[FORM_TOKEN_FIELD];

    // This always waits, which gives `invalidToken` time to be called.
    const isValid = await (typeof token === 'string' && webRequest.sessionState.spendFormToken(token));
    return isValid ? valid() : invalid();
  };

  const submission = submit();
  const invalidToken = (handler: () => unknown): Promise<unknown> => {
    invalid = handler;
    return submission;
  };
  return Object.assign(submission, { invalidToken }) as FormSubmission<Awaited<T>>;
}

// Back to the form, which can tell from `flash.invalidToken`; a client that came from no page gets a status.
function refuse(webRequest: WebRequest): void {
  const { request, runtime } = webRequest;
  const { referer = '' } = request.headers;
  const page = URL.canParse(referer) ? new URL(referer) : undefined;
  const path = page && page.host === request.host ? runtime.links.pathWithin(page.pathname) : undefined;

  if (!page || path === undefined) return sendError(webRequest, 409, 'This form has expired, or was sent before.');

  webRequest.flash.invalidToken = true;
  redirect(webRequest, { uri: path + page.search });
}
