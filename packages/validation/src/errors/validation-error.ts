import { naturalName, SangrealError } from '@sangreal/core';
import { Errors } from './errors';

/** Thrown for an invalid object by `save({ failOnError: true })`. */
export class ValidationError extends SangrealError {
  /** The errors as they were when this was thrown. */
  readonly errors: Errors;

  constructor(errors: Errors) {
    const list = errors.toString().replace(/^/gm, '- ');
    super('E_VALIDATION', `${naturalName(errors.objectName)} is not valid:\n${list}`, { fault: 'input' });

    this.errors = new Errors(errors.objectName);
    for (const error of errors) this.errors.add(error);
  }
}
