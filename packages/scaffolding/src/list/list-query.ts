import type { Application, Class } from '@sangreal/core';
import { describeDomain, queryTree, type ConditionNode, type OrderNode, type QueryNode } from '@sangreal/orm';
import { convertValue, MISMATCH, type LogicalType } from '@sangreal/validation';
import { fieldsOf, findField, isText, leavesOf, type Field } from '../model/field';
import { nameFieldOf } from '../model/wording';
import type { ListOptions } from './list-options';

const { and, equals, match, narrowed, or, property, some } = queryTree;

const MOST_WORDS = 8;
const MATCHED_WHOLE: readonly (LogicalType | undefined)[] = ['int', 'bigint', 'uuid', 'date'];
const NO_ROWS: ConditionNode = or([]);

/** The rows of a query that a request's search and filters leave, in the order that it asks for. */
export function listQuery(base: QueryNode, options: ListOptions, application: Application): QueryNode {
  const { search, filters, sort, descending } = options;
  const conditions = filters.map(([field, value]) => filterCondition(field, value, application));

  const query = [...conditions, searchCondition(base.from, search, application)].reduce(narrowed, base);
  return sort ? { ...query, order: [orderBy(sort, descending, application)] } : query;
}

/** Each word must be part of some text or of a to-one's name, or be the whole of a number, a day or the id. */
export function searchCondition(type: Class, search: string, application: Application): ConditionNode | undefined {
  const words = search.split(/\s+/, MOST_WORDS).filter(Boolean);
  if (words.length === 0) return undefined;

  const id = findField(type, 'id', application);
  const others = leavesOf(fieldsOf(type, application)).filter(({ path, secret }) => path !== 'id' && !secret);
  const fields = id ? [id, ...others] : others;

  return and(words.map((word) => or(fields.flatMap((field) => wordCondition(field, word, application) ?? []))));
}

function wordCondition(field: Field, word: string, application: Application): ConditionNode | undefined {
  if (field.kind === 'toOne') {
    const name = nameFieldOf(field.target as Class, application);
    return name && some(property(field.path), wordCondition(name, word, application));
  }
  if (field.kind !== 'value') return undefined;

  if (isText(field)) return match('ilike', property(field.path), `%${word.replace(/[\\%_]/g, '\\$&')}%`);
  return MATCHED_WHOLE.includes(field.type) ? equalsText(field.path, field.type, word) : undefined;
}

/** The rows that have a value, or that refer to the object with an id. */
export function filterCondition(field: Field, text: string, application: Application): ConditionNode {
  const { kind, path, type, target } = field;
  if (kind === 'value') return equalsText(path, type, text) ?? NO_ROWS;

  const idType = describeDomain(target as Class, application).id.type;
  const hasId = equalsText(kind === 'toOne' ? `${path}.id` : 'id', idType, text);
  return !hasId ? NO_ROWS : kind === 'toOne' ? hasId : some(property(path), hasId);
}

function equalsText(path: string, type: LogicalType | undefined, text: string): ConditionNode | undefined {
  const value = type ? convertValue(type, text) : MISMATCH;
  return value === MISMATCH ? undefined : equals(path, value);
}

function orderBy(field: Field, descending: boolean, application: Application): OrderNode {
  if (field.kind === 'value') return { by: property(field.path), descending, ignoreCase: isText(field) };

  const name = nameFieldOf(field.target as Class, application);
  return { by: property(`${field.path}.${name?.path ?? 'id'}`), descending, ignoreCase: name !== undefined };
}
