import { answerError, HttpError, ownStatusOf, type WebRequest } from '@sangreal/web';

/** Runs a request's steps. A refusal, such as a 404 or a 405, is answered; an error that would be a 500 is thrown. */
export async function answerRequest(webRequest: WebRequest, steps: () => Promise<unknown>): Promise<void> {
  try {
    await steps();
  } catch (error) {
    const status = ownStatusOf(error) ?? webRequest.runtime.mappings.forError(error)?.status ?? 500;
    if (status >= 500 && !(error instanceof HttpError)) throw error;

    await answerError(webRequest, error);
    if (webRequest.exception !== error) throw webRequest.exception;
  }
}
