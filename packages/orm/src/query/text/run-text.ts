import { isSubclass, SangrealError, type Class } from '@sangreal/core';
import { Orm } from '../../orm';
import { withOptions } from '../options';
import { deleteAll } from '../run/delete-all';
import { updateAll } from '../run/update-all';
import type { QueryNode } from '../tree/query-node';
import { Parameters } from './parameters';
import { parseStatement, type ParsedStatement } from './statement-parser';

/** The values of a query string: an object for `:name`, or an array for `?`. */
export type QueryParameters = Readonly<Record<string, unknown>> | readonly unknown[];

function parse(text: unknown, given: unknown): ParsedStatement {
  if (typeof text !== 'string') throw wrongCall('A query string must be text.');

  const parameters = new Parameters(given);
  const statement = parseStatement(
    text,
    Orm.current().models.map(({ type }) => type),
    parameters,
  );
  const paging = parameters.leftOver();
  return statement.kind === 'select' ? { ...statement, query: withOptions(statement.query, paging) } : statement;
}

export function selectQuery(text: unknown, parameters: unknown, options: unknown): QueryNode {
  const { kind, query } = parse(text, parameters);
  if (kind !== 'select') throw wrongCall(`This call only reads, so it cannot ${kind}.`, 'Use executeUpdate.');
  return withOptions(query, options);
}

/** For `find` and `findAll`, whose type promises objects of their own class. */
export function objectsQuery(type: Class, text: string, parameters: unknown, options: unknown): QueryNode {
  const query = selectQuery(text, parameters, options);
  const { from, alias, select = [] } = query;

  const objects = select.length <= 1 && select.every((item) => item.kind === 'property' && item.path === alias);
  if (objects && (from === type || isSubclass(from, type))) return { ...query, select: undefined };
  throw wrongCall(`${type.name}.find and findAll give only ${type.name} objects.`, 'Use executeQuery.');
}

export function runUpdate(text: unknown, parameters: unknown): Promise<number> {
  const statement = parse(text, parameters);
  if (statement.kind === 'select') throw wrongCall('executeUpdate takes "update" or "delete".', 'Use executeQuery.');
  return statement.kind === 'update' ? updateAll(statement.query, statement.assignments) : deleteAll(statement.query);
}

function wrongCall(message: string, hint?: string): SangrealError {
  return new SangrealError('E_INVALID_QUERY', message, { hint });
}
