export interface FieldType {
  /** What the field is declared as. */
  readonly declared: string;
  /** The options of `@Property`, where the declared type does not say enough. */
  readonly options?: string;
}

/** The types that `name:type` takes, beside a domain class. */
export const FIELD_TYPES: ReadonlyMap<string, FieldType> = new Map([
  ['string', { declared: 'string' }],
  ['text', { declared: 'string', options: "type: 'text'" }],
  ['int', { declared: 'number' }],
  ['long', { declared: 'bigint' }],
  ['float', { declared: 'number', options: "type: 'float'" }],
  ['decimal', { declared: 'Decimal', options: 'scale: 2' }],
  ['boolean', { declared: 'boolean' }],
  ['date', { declared: 'string', options: "type: 'date'" }],
  ['datetime', { declared: 'Date' }],
]);

/** What other frameworks call them. */
export const TYPE_SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['integer', 'int'],
  ['bigint', 'long'],
  ['double', 'float'],
  ['bigdecimal', 'decimal'],
  ['bool', 'boolean'],
  ['timestamp', 'datetime'],
]);
