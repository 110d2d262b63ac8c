/** What a property holds, whatever the database. `datetime` is an instant; `date` is a calendar day, `YYYY-MM-DD`. */
export type LogicalType =
  | 'string'
  | 'text'
  | 'int'
  | 'bigint'
  | 'float'
  | 'decimal'
  | 'boolean'
  | 'datetime'
  | 'date'
  | 'binary'
  | 'json'
  | 'uuid';

/** What a conversion gives for a value that is not of the type. */
export const MISMATCH: unique symbol = Symbol('typeMismatch');
export type Mismatch = typeof MISMATCH;

export interface ConversionOptions {
  /** Defaults to the current request's. With null, only the forms that programs write are read. */
  readonly locale?: string | null | undefined;
  /** The zone of a time that has no offset. Defaults to the setting `i18n.timeZone`. */
  readonly timeZone?: string | undefined;
}
