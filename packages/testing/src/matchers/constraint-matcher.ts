import { types } from 'node:util';
import { SangrealError, type Class } from '@sangreal/core';
import { FieldError, Validateable, type ObjectError } from '@sangreal/validation';
import { requireProperty } from '../data/constraints';
import { missingAwait } from '../lifecycle/awaited';
import { show } from '../lifecycle/show';

export function toFailConstraint(received: unknown, field?: string, constraint?: string): jest.CustomMatcherResult {
  if (types.isPromise(received)) throw missingAwait('the object that it gave to toFailConstraint');
  if (!(received instanceof Validateable)) {
    throw new SangrealError(
      'E_NOT_VALIDATEABLE',
      `toFailConstraint takes a domain object or a command, not ${show(received)}.`,
    );
  }

  // With `.not`, a misspelt field would pass for ever.
  const type = received.constructor as Class;
  if (field !== undefined && field !== 'id' && field !== 'version') requireProperty(type, field.split(/[.[]/, 1)[0]!);

  const { allErrors } = received.errors;
  const candidates = field === undefined ? allErrors : received.errors.getFieldErrors(field);
  const pass = candidates.some((error) => constraint === undefined || namesOf(error).includes(constraint));

  const subject = field === undefined ? type.name : `${type.name}.${field}`;
  const wanted = `${subject} ${pass ? 'not ' : ''}to fail ${constraint === undefined ? 'a constraint' : `"${constraint}"`}`;
  const found =
    allErrors.length === 0 ? 'It has no errors.' : `Its errors:\n${allErrors.map(describeError).join('\n')}`;
  return { pass, message: () => `Expected ${wanted}.\n${found}` };
}

function namesOf(error: ObjectError): string[] {
  return error instanceof FieldError ? [error.constraint, error.code] : [error.code];
}

function describeError(error: ObjectError): string {
  if (!(error instanceof FieldError)) return `  ${error.code}: ${error.message}`;
  return `  ${error.field} fails "${error.constraint}" with ${show(error.rejectedValue)}: ${error.message}`;
}
