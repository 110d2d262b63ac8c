import type { Application, Class } from '@sangreal/core';
import { describeDomain, isDomainClass } from '@sangreal/orm';
import { formatValue, type LogicalType } from '@sangreal/validation';
import { boundsOf, fieldsOf, findField, idField, isText, sizesOf, type Field } from '../model/field';

export type Schema = Record<string, unknown>;

/** What the server sends; what a client sends to create an object; and what it sends to change one. */
export type Use = 'read' | 'create' | 'update';

const DECIMAL = '^-?\\d+(\\.\\d+)?$';

// What a JSON number cannot hold exactly is sent as text, but is taken in either form.
const TYPES: Readonly<Record<LogicalType, (use: Use) => Schema>> = {
  string: () => ({ type: 'string' }),
  text: () => ({ type: 'string' }),
  int: () => ({ type: 'integer' }),
  float: () => ({ type: 'number', format: 'double' }),
  bigint: (use) => ({ type: use === 'read' ? 'string' : ['string', 'integer'], format: 'int64', pattern: '^-?\\d+$' }),
  decimal: (use) => ({ type: use === 'read' ? 'string' : ['string', 'number'], format: 'decimal', pattern: DECIMAL }),
  boolean: () => ({ type: 'boolean' }),
  datetime: () => ({ type: 'string', format: 'date-time' }),
  date: () => ({ type: 'string', format: 'date' }),
  binary: () => ({ type: 'string', contentEncoding: 'base64' }),
  json: () => ({}),
  uuid: () => ({ type: 'string', format: 'uuid' }),
};

export function typeSchema(type: LogicalType, use: Use = 'read'): Schema {
  return TYPES[type](use);
}

/** The schema of a domain class or a command. */
export function classSchema(type: Class, use: Use, application: Application): Schema {
  const declared = fieldsOf(type, application);
  if (!isDomainClass(type)) return objectSchema(declared, use, application, new (type as new () => object)());

  const { versioned, id, abstract } = describeDomain(type, application);
  const own = declared.filter(({ name }) => use !== 'update' || !id.properties.includes(name));
  const key = use === 'read' && id.generator !== 'assigned' ? findField(type, 'id', application) : undefined;

  const blank = abstract ? undefined : new (type as new () => object)();
  const schema = objectSchema(key ? [key, ...own] : own, use, application, blank);
  if (!versioned || use === 'create') return schema;

  const description = use === 'read' ? 'Counts the updates.' : 'The version that was read. Any other is a 409.';
  const properties = { ...(schema.properties as Schema), version: { type: 'integer', description } };
  return { ...schema, properties, ...(use === 'read' && { required: Object.keys(properties) }) };
}

function objectSchema(all: readonly Field[], use: Use, application: Application, blank?: object): Schema {
  const isSent = ({ kind, secret }: Field): boolean => !secret && ['value', 'embedded', 'toOne'].includes(kind);
  const fields = all.filter((field) =>
    use === 'read' ? isSent(field) : field.bindable && !field.kind.startsWith('file'),
  );

  // A field with an initialiser has a value without the client's help.
  const isNeeded = ({ nullable, kind, name }: Field): boolean =>
    !nullable &&
    (kind === 'toOne' ||
      kind === 'hasOne' ||
      (['value', 'embedded'].includes(kind) && Reflect.get(blank ?? {}, name) === undefined));
  const required = fields.filter((field) => use === 'read' || (use === 'create' && isNeeded(field)));

  return {
    type: 'object',
    properties: Object.fromEntries(fields.map((field) => [field.name, fieldSchema(field, use, application)])),
    ...(required.length > 0 && { required: required.map(({ name }) => name) }),
  };
}

function fieldSchema(field: Field, use: Use, application: Application): Schema {
  const schema = { ...shapeSchema(field, use, application), ...(field.secret && { writeOnly: true }) };
  if (!field.nullable) return schema;

  const { type, enum: choices } = schema as { type?: string | string[]; enum?: unknown[] };
  return { ...schema, ...(type && { type: [type, 'null'].flat() }), ...(choices && { enum: [...choices, null] }) };
}

function shapeSchema(field: Field, use: Use, application: Application): Schema {
  const { kind, target, children, stored } = field;
  if (kind === 'value') return { ...valueSchema(field, use), ...(isText(field) && textRules(field, use)) };
  if (kind === 'embedded') return objectSchema(children, use, application, new (target as new () => object)());
  if (kind === 'other') return {};

  const member = kind === 'values' ? valueSchema(field, use) : referenceSchema(field, use, application);
  if (kind === 'toOne' || kind === 'hasOne') return member;
  if (stored?.shape === 'map') return { type: 'object', additionalProperties: member };

  const [minItems, maxItems] = sizesOf(field);
  return { type: 'array', items: member, minItems, maxItems };
}

function referenceSchema({ target, stored }: Field, use: Use, application: Application): Schema {
  const { type } = describeDomain(target as Class, application).id;
  const properties = type ? { id: valueSchema(idField(target as Class, application), use) } : {};

  if (use === 'read' || !stored?.owned) return { type: 'object', properties, required: Object.keys(properties) };
  return { type: 'object', properties, description: `The id of an owned ${target?.name}, its properties, or both.` };
}

function valueSchema(field: Field, use: Use): Schema {
  const { constraints, type = 'string' } = field;
  const isPlain = ['int', 'float', 'boolean', 'string', 'text', 'uuid', 'date'].includes(type);
  const [minimum, maximum] = boundsOf(field).map((bound) =>
    bound === undefined ? undefined : Number(formatValue(type, bound, { locale: null })),
  );

  return {
    ...typeSchema(type, use),
    ...(['int', 'float', 'decimal', 'bigint'].includes(type) && { minimum, maximum }),
    ...(isPlain && constraints.inList && { enum: constraints.inList }),
    ...(isPlain && constraints.notEqual !== undefined && { not: { const: constraints.notEqual } }),
  };
}

function textRules(field: Field, use: Use): Schema {
  const { email, url, matches, blank, inList } = field.constraints;
  if (inList) return {};

  // An empty string passes every other check where it is allowed, and an empty secret keeps the stored one.
  const [fewest, maxLength] = sizesOf(field);
  const mayBeEmpty = blank === true || (field.secret && use === 'update');
  if (mayBeEmpty) return { maxLength };

  return {
    format: field.secret ? 'password' : email ? 'email' : url ? 'uri' : undefined,
    minLength: fewest ?? (field.nullable ? undefined : 1),
    maxLength,
    pattern: matches && !/[ims]/.test(matches.flags) ? `^(?:${matches.source})$` : undefined,
  };
}

/** The body of every answer that is an error. */
export const ERRORS_SCHEMA: Schema = {
  type: 'object',
  required: ['errors'],
  properties: {
    errors: {
      type: 'array',
      items: {
        type: 'object',
        required: ['field', 'code', 'message'],
        properties: { field: { type: ['string', 'null'] }, code: { type: 'string' }, message: { type: 'string' } },
      },
    },
  },
};
