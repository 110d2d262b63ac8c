import { isPlainObject, SangrealError } from '@sangreal/core';
import { isUntrusted } from '@sangreal/validation';
import type { Table } from '../../model/columns';
import type { EntityModel } from '../../model/entity-model';
import { columnsOf, type PersistentProperty } from '../../model/properties';
import { Orm } from '../../orm';
import { invalidQuery } from '../../sql/scope/term';
import { chunksOf } from '../../sql/shape';
import { inList, SELF, value, written } from '../tree/build';
import type { Assignment, QueryNode } from '../tree/query-node';
import { fieldOf } from '../where/field';
import { operandOf } from '../where/operands';
import { selectIds } from './ids';
import { bindUpdate, writeRows } from './write-rows';

/** Reads the argument of `updateAll`. A function of the row needs the query to have an alias. */
export function assignmentsOf(query: QueryNode, given: unknown): [QueryNode, Assignment[]] {
  const alias = Symbol();
  const changes: unknown = typeof given === 'function' ? given(fieldOf(written('', alias))) : given;

  if (isUntrusted(changes)) {
    throw new SangrealError(
      'E_UNTRUSTED_VALUES',
      'updateAll was given request parameters, which could set any property.',
      {
        hint: 'Name the properties, as in updateAll({ title: params.title }).',
      },
    );
  }
  if (!isPlainObject(changes) || Object.keys(changes).length === 0) {
    throw invalidQuery('updateAll needs values to set, such as { featured: true }.');
  }
  return [{ ...query, alias }, Object.entries(changes).map(([path, each]) => ({ path, value: operandOf(each) }))];
}

export async function updateAll(query: QueryNode, given: readonly Assignment[]): Promise<number> {
  const orm = Orm.current();
  const model = orm.model(query.from);
  const tables = readersFirst([...byTable(model, withStamps(model, withoutAlias(query, given)))]);

  // Binding checks every name and value, before anything is written.
  const statements = tables.map(([table, assignments]) => bindUpdate(orm, query, assignments, table));
  await orm.session().beforeQuery();

  const isHeard = orm.events.bulkListeners(model.type, 'afterUpdateAll').length > 0;
  const direct = !isHeard && tables.length === 1 && (tables[0]![0] === model.table || !model.parent);
  const count = direct ? await writeRows(orm, tables[0]![0], statements[0]!) : await updateTables(orm, query, tables);
  orm.session().evictAll(model);
  return count;
}

/** The rows are chosen once, because the first statement may change what the condition tests. */
function updateTables(orm: Orm, query: QueryNode, tables: [Table, Assignment[]][]): Promise<number> {
  return orm.withTransaction(async () => {
    const ids = await selectIds(orm, { ...query, order: [], lock: true });

    for (const chunk of chunksOf(ids)) {
      const chosen = { from: query.from, alias: query.alias, where: inList(SELF, chunk) };
      for (const [table, assignments] of tables)
        await writeRows(orm, table, bindUpdate(orm, chosen, assignments, table));
    }
    await announce(orm, query, tables, ids);
    return ids.length;
  });
}

async function announce(orm: Orm, { from }: QueryNode, tables: [Table, Assignment[]][], ids: unknown[]): Promise<void> {
  const properties = [
    ...new Set(tables.flatMap(([, assignments]) => assignments.map(({ path }) => path.split('.')[0]!))),
  ];

  for (const listener of orm.events.bulkListeners(from, 'afterUpdateAll')) {
    // A listener that loads the objects must get them as they are now.
    orm.session().evictAll(orm.model(from));
    for (const chunk of chunksOf(ids)) await listener.afterUpdateAll?.(from as never, chunk, properties);
  }
}

function withoutAlias({ alias }: QueryNode, assignments: readonly Assignment[]): Assignment[] {
  const prefix = typeof alias === 'string' ? `${alias}.` : undefined;
  const plain = assignments.map(({ path, value }) => ({
    path: prefix && path.startsWith(prefix) ? path.slice(prefix.length) : path,
    value,
  }));

  const twice = plain.find(({ path }, index) => plain.findIndex((other) => other.path === path) < index);
  if (twice) throw invalidQuery(`An update sets "${twice.path}" twice.`);
  return plain;
}

/** A new version makes a save of an object that was read before the update fail, rather than undo it. */
function withStamps(model: EntityModel, assignments: Assignment[]): Assignment[] {
  const stamps: Assignment[] = [];
  const lastUpdated = model.properties.get('lastUpdated');

  if (model.version) {
    const { name } = model.version;
    stamps.push({ path: name, value: { kind: 'arithmetic', operator: '+', left: written(name), right: value(1) } });
  }
  if (lastUpdated?.kind === 'value' && lastUpdated.type === 'datetime' && model.mapping.autoTimestamp !== false) {
    stamps.push({ path: lastUpdated.name, value: value(new Date()) });
  }
  return [...assignments, ...stamps.filter(({ path }) => !assignments.some((other) => other.path === path))];
}

function byTable(model: EntityModel, assignments: Assignment[]): Map<Table, Assignment[]> {
  const tables = new Map<Table, Assignment[]>();

  for (const assignment of assignments) {
    const property = model.property(assignment.path.split('.')[0]!, 'input');
    const table = columnsOf(property)[0]?.table;
    if (!table)
      throw invalidQuery(`${model.name}.${property.name} is kept in other rows, so it cannot be updated in bulk.`);

    const { path, value } = assignment;
    if (value.kind === 'value' && value.value === null && isRequired(property, path)) {
      throw invalidQuery(`${model.name}.${path} is required, so it cannot be set to null.`);
    }
    tables.set(table, [...(tables.get(table) ?? []), assignment]);
  }
  return tables;
}

/** The column does not tell: that of a subclass or of an optional embedded object allows null. */
function isRequired(property: PersistentProperty, path: string): boolean {
  const [, next, ...rest] = path.split('.');
  if (next === undefined) return !property.nullable;

  const inner = property.kind === 'embedded' && property.properties.get(next);
  return inner ? isRequired(inner, [next, ...rest].join('.')) : false;
}

/** Each table has a statement of its own, and each computed value must still see the row as it was. */
function readersFirst(tables: [Table, Assignment[]][]): [Table, Assignment[]][] {
  if (tables.length < 2) return tables;

  const isRead = ([own, assignments]: [Table, Assignment[]]): boolean => {
    const read = tables.flatMap(([table, others]) =>
      table === own ? [] : others.flatMap(({ value }) => namesIn(value)),
    );
    return assignments.some(({ path }) => read.includes(path.split('.')[0]!));
  };

  const first = tables.find((table) => !isRead(table));
  if (!first) throw invalidQuery('An update cannot compute the properties of two tables from each other.');
  return [first, ...readersFirst(tables.filter((table) => table !== first))];
}

function namesIn(node: unknown): string[] {
  if (!(isPlainObject(node) || Array.isArray(node))) return [];

  const { kind, path } = node as { kind?: string; path: string };
  if (kind === 'property') return path.split('.');
  return kind === 'value' ? [] : Object.values(node).flatMap(namesIn);
}
