import { types } from 'node:util';
import { Domain, isStored } from '@sangreal/runtime';
import { IllegalPropertyError } from '../errors';
import { isRecord } from '../values/json';
import { checkName, isName, isStorableText, shown } from '../values/text';

/** An entity's id. `'42'`, as from a URL, is the same as 42. */
export type EntityId = number | bigint | string;

/** Whose properties they are, as the table has it. */
export interface Entity {
  readonly name: string;
  readonly id: bigint;
}

// The column is a number, as in JIRA. Any other id, such as a uuid, follows the name: `Album#7f3a...`, with the id 0.
export const TEXT_ID_MARK = '#';

export function toEntity(id: EntityId, name: string): Entity {
  checkName(name, "an entity's name");

  const whole = wholeNumber(id);
  if (whole !== undefined) return { name, id: whole };

  const marked = `${name}${TEXT_ID_MARK}${id}`;
  if (isStorableText(id) && id !== '' && isName(marked)) return { name: marked, id: 0n };
  throw new IllegalPropertyError(`${shown(id)} cannot be the id of ${name}.`, {
    hint: 'Use a whole number of 64 bits, or a string that fits in 255 characters with the name.',
  });
}

/** The name and id that `toEntity` was given; a number is a bigint only if it must be. */
export function fromEntity({ name, id }: Entity): { entityName: string; entityId: EntityId } {
  const mark = id === 0n ? name.indexOf(TEXT_ID_MARK) : -1;
  const text = name.slice(mark + 1);
  if (mark > 0 && text && wholeNumber(text) === undefined) return { entityName: name.slice(0, mark), entityId: text };
  return { entityName: name, entityId: Number.isSafeInteger(Number(id)) ? Number(id) : id };
}

export function entityOf(object: Domain<unknown>): Entity {
  if (!(object instanceof Domain)) throw new IllegalPropertyError(`${shown(object)} is not a domain object.`);

  const { name } = object.constructor;
  if (!isStored(object)) {
    throw new IllegalPropertyError(`This ${name} is not saved, so it has no PropertySet.`, { hint: 'Save it first.' });
  }
  return entityWithId(object.ident(), name);
}

/** For the id of a domain object, which may be composite. */
export function entityWithId(id: unknown, name: string): Entity {
  if (types.isDate(id)) return toEntity(id.toISOString(), name);
  return toEntity(isRecord(id) ? compositeText(id) : typeof id === 'object' ? String(id) : (id as EntityId), name);
}

/** Equal for the same entity. */
export function identityOf({ name, id }: Entity): string {
  return `${id}:${name}`;
}

function compositeText(id: Record<string, unknown>): string {
  return JSON.stringify(id, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part));
}

function wholeNumber(id: unknown): bigint | undefined {
  const isWhole =
    typeof id === 'string' ? /^(0|-?[1-9]\d{0,18})$/.test(id) : typeof id === 'bigint' || Number.isSafeInteger(id);
  const whole = isWhole ? BigInt(id as EntityId) : undefined;
  return whole !== undefined && BigInt.asIntN(64, whole) === whole ? whole : undefined;
}
