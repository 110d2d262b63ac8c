import { types } from 'node:util';
import { IllegalPropertyError } from '../errors';
import { fromEntity, toEntity, type Entity, type EntityId } from '../gorm/entity';
import { toEntry, valueOf, type Entry } from '../values/entry';
import { JavaSerializedValue } from '../values/java';
import { isRecord } from '../values/json';
import { PropertyType, TYPE_NAMES, typeName, typeNamed } from '../values/property-type';
import { checkKey, shown } from '../values/text';

/** An entry, and whose it is. */
export interface OwnedEntry extends Entry {
  readonly entity: Entity;
}

const MEMBERS = ['entityName', 'entityId', 'key', 'type', 'value', 'javaSerialized'];
const INSTANT = /^(\d{4}-\d\d-\d\d)(?:[T ]([01]\d|2[0-3]):\d\d(:\d\d(\.\d{1,3})?)?(Z|[+-]\d\d:?\d\d))?$/;

/** One property as JSON holds it. What JSON has no form for is a string: digits, an ISO instant, or Base64. */
export function toJson(entry: OwnedEntry): Record<string, unknown> {
  const { entityName, entityId } = fromEntity(entry.entity);
  const head = { entityName, entityId: plain(entityId), key: entry.key, type: typeName(entry.type).toLowerCase() };

  const value = valueOf(entry);
  return value instanceof JavaSerializedValue
    ? { ...head, javaSerialized: plain(value.bytes) }
    : { ...head, value: plain(value) };
}

export function fromJson(json: unknown): OwnedEntry {
  if (!isRecord(json)) throw new IllegalPropertyError(`${shown(json)} is not a property.`);

  const stranger = Object.keys(json).find((member) => !MEMBERS.includes(member));
  if (stranger) throw new IllegalPropertyError(`A property has no member "${stranger}".`);
  const lacking = MEMBERS.slice(0, 'javaSerialized' in json ? 4 : 5).find((member) => !(member in json));
  if (lacking) throw new IllegalPropertyError(`"${lacking}" is missing.`);

  const { entityName, entityId, key, value, javaSerialized } = json;
  checkKey(key);
  const entity = toEntity(entityId as EntityId, entityName as string);
  const type = readType(json.type);

  if (javaSerialized === undefined) return { ...entryFromJson(key, type, value), entity };
  return { ...toEntry(key, type, new JavaSerializedValue(readBase64(key, javaSerialized))), entity };
}

export function readType(name: unknown): PropertyType {
  const type = typeNamed(name);
  if (type) return type;
  throw new IllegalPropertyError(`There is no type ${shown(name)}.`, { hint: `Use one of ${TYPE_NAMES.join(', ')}.` });
}

export function entryFromJson(key: string, type: PropertyType, value: unknown): Entry {
  if (value === null) return toEntry(key, type, null);
  if (type === PropertyType.DATA) return toEntry(key, type, readBase64(key, value));
  if (type === PropertyType.DATE) return toEntry(key, type, readInstant(key, value));

  const isDigits = type === PropertyType.LONG && typeof value === 'string' && /^-?\d+$/.test(value);
  return toEntry(key, type, isDigits ? BigInt(value) : value);
}

function plain(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  return Buffer.isBuffer(value) ? value.toString('base64') : types.isDate(value) ? value.toISOString() : value;
}

function readBase64(key: string, text: unknown): Buffer {
  const bytes = Buffer.from(String(text), 'base64');
  if (bytes.toString('base64') === text) return bytes;
  throw new IllegalPropertyError(`The property "${key}" cannot hold ${shown(text)}.`, {
    hint: 'Write bytes as Base64.',
  });
}

// `new Date` would take 30 February for March, and a time without a zone for a local one.
function readInstant(key: string, text: unknown): Date {
  const day = typeof text === 'string' ? INSTANT.exec(text)?.[1] : undefined;
  if (day && new Date(day).toJSON()?.startsWith(day)) return new Date(String(text).replace(' ', 'T'));

  throw new IllegalPropertyError(`The property "${key}" cannot hold ${shown(text)}.`, {
    hint: 'Write a date as in 2024-03-10T08:30:00.000Z, with its zone, or as a day, 2024-03-10.',
  });
}
