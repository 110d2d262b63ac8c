import { messageOf, SangrealError, type Fault } from '@sangreal/core';
import { ValidationError } from '@sangreal/validation';
import { HttpError, statusCode, statusText } from '../http/http-error';
import type { WebRequest } from './web-request';

/** What a client may be told about an error. */
export interface Failure {
  readonly status: number;
  readonly code: string;
  readonly message: string;
  /** The errors of an invalid object. */
  readonly errors?: ValidationError['errors'];
}

const FAULT_STATUSES: Record<Fault, number> = {
  input: 400,
  missing: 404,
  conflict: 409,
  'too-large': 413,
  unavailable: 503,
};

/** Whether errors may show the code. Any environment that is not known to be private, such as staging, is public. */
export function showsCode({ application: { environment } }: WebRequest): boolean {
  return environment === 'development' || environment === 'test';
}

/** The status that an error asks for itself, if it does. */
export function ownStatusOf(error: unknown): number | undefined {
  if (error instanceof HttpError) return error.status;
  if (error instanceof ValidationError) return 422;
  return error instanceof SangrealError && error.fault ? FAULT_STATUSES[error.fault] : undefined;
}

export function describeFailure(webRequest: WebRequest, error: unknown, status: number): Failure {
  // An HttpError is written for the client. Any other message may name classes, tables or files.
  const isPublic = error instanceof HttpError || showsCode(webRequest);
  const hasCode = error instanceof SangrealError && (isPublic || status < 500);

  return {
    status,
    code: hasCode ? error.code : statusCode(status),
    message: isPublic ? messageOf(error) : statusText(status),
    ...(error instanceof ValidationError && { errors: error.errors }),
  };
}
