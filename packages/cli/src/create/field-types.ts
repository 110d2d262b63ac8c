export interface FieldType {
  /** What the field is declared as. */
  readonly declared: string;
  /** The options of `@Property`, where the declared type does not say enough. */
  readonly options?: string;
  /** A valid value, as source text, for generated tests. */
  readonly sample: string;
}

/** The types that `name:type` takes, beside a domain class. */
export const FIELD_TYPES: ReadonlyMap<string, FieldType> = new Map([
  ['string', { declared: 'string', sample: "'Example'" }],
  ['text', { declared: 'string', options: "type: 'text'", sample: "'Example'" }],
  ['int', { declared: 'number', sample: '42' }],
  ['long', { declared: 'bigint', sample: '42n' }],
  ['float', { declared: 'number', options: "type: 'float'", sample: '1.5' }],
  ['decimal', { declared: 'Decimal', options: 'scale: 2', sample: "new Decimal('9.99')" }],
  ['boolean', { declared: 'boolean', sample: 'true' }],
  ['date', { declared: 'string', options: "type: 'date'", sample: "'2024-02-29'" }],
  ['datetime', { declared: 'Date', sample: "new Date('2024-02-29T12:00:00Z')" }],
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
