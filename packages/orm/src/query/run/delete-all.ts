import type { Column, Table } from '../../model/columns';
import type { EntityModel } from '../../model/entity-model';
import { backReferenceOf, isCollection, type Association, type ToOneProperty } from '../../model/properties';
import { Orm } from '../../orm';
import { idKey, idValues } from '../../persistence/ids';
import { Compilation } from '../../sql/compilation';
import { inListSql, type Part } from '../../sql/compile/comparison';
import { chunksOf } from '../../sql/shape';
import { inList, SELF, written } from '../tree/build';
import type { QueryNode } from '../tree/query-node';
import { idParts, selectIds } from './ids';
import { runQuery } from './run-query';
import { bindDelete, writeRows } from './write-rows';

export async function deleteAll(query: QueryNode): Promise<number> {
  const orm = Orm.current();
  const model = orm.model(query.from);
  const statement = bindDelete(orm, query);
  await orm.session().beforeQuery();

  if (standsAlone(model) && orm.events.bulkListeners(model.type).length === 0) {
    const count = await writeRows(orm, model.table, statement);
    orm.session().evictAll(model);
    return count;
  }

  return orm.withTransaction(async () => {
    const ids = await selectIds(orm, { ...query, order: [], lock: true });
    await new Deletion(orm).run(model, ids);
    return ids.length;
  });
}

/** Whether deleting its rows is all that there is to do. */
function standsAlone(model: EntityModel): boolean {
  const selfReference = referrersOf(model).some(({ owner }) => owner.root === model.root);
  const cascades = associationsOf(model).some((each) => each.kind !== 'values' && each.cascade.delete);
  return (
    tablesOf(model).length === 1 && linksOf(model).length + ownedBy(model).length === 0 && !cascades && !selfReference
  );
}

/** Deletes objects and what they own by their ids, in a few statements for each class. */
class Deletion {
  private readonly seen = new Set<string>();
  private readonly doomed: [EntityModel, unknown[]][] = [];

  constructor(private readonly orm: Orm) {}

  async run(first: EntityModel, firstIds: unknown[]): Promise<void> {
    this.add(first, firstIds);
    // The list grows while it is walked.
    for (const [model, ids] of this.doomed) await this.addDependants(model, ids);

    for (const [model, ids] of this.doomed) await this.untie(model, ids);
    for (const [model, ids] of this.referrersFirst()) {
      for (const table of tablesOf(model).toReversed())
        await this.write('DELETE FROM', table, table.primaryKey, model, ids);
      this.orm.session().evictAll(model);
    }

    for (const [{ type }, ids] of this.doomed) {
      for (const listener of this.orm.events.bulkListeners(type)) await listener.afterDeleteAll?.(type as never, ids);
    }
  }

  private add(model: EntityModel, ids: unknown[]): void {
    const fresh = ids.filter(
      (id) => this.seen.size < this.seen.add(`${model.root.name} ${String(idKey(model, id))}`).size,
    );
    for (const chunk of chunksOf(fresh)) this.doomed.push([model, chunk]);
  }

  private async addDependants(model: EntityModel, ids: unknown[]): Promise<void> {
    for (const { owner, name } of ownedBy(model)) {
      this.add(owner, await selectIds(this.orm, { from: owner.type, where: inList(written(name), ids), order: [] }));
    }

    for (const association of associationsOf(model)) {
      if (association.kind === 'values' || !association.cascade.delete || backReferenceOf(association)) continue;

      const { owner, name, target } = association;
      const select = idParts(target).map(({ path }) => written(`${name}.${path}`));
      const found = await runQuery({ from: owner.type, where: inList(SELF, ids), select, order: [] }, this.orm);
      this.add(
        target,
        found.filter((id) => id !== null),
      );
    }
  }

  /** Removes the rows of join tables, and clears what could tie doomed rows in a circle. */
  private async untie(model: EntityModel, ids: unknown[]): Promise<void> {
    const { quote } = this.orm.dialect;

    for (const column of linksOf(model)) await this.write('DELETE FROM', column.table, [column], model, ids);

    for (const association of associationsOf(model)) {
      if (association.kind !== 'toOne' || !association.column.nullable) continue;
      if (!this.doomed.some(([other]) => other.root === association.target.root)) continue;

      const { table, name } = association.column;
      await this.write('UPDATE', table, table.primaryKey, model, ids, ` SET ${quote(name)} = NULL`);
    }
  }

  /** What was found last goes first, unless a doomed class that cannot let go of it is still there. */
  private *referrersFirst(): Generator<[EntityModel, unknown[]]> {
    const left = this.doomed.toReversed();
    const isHeld = (model: EntityModel): boolean =>
      referrersOf(model).some(
        (each) =>
          each.kind === 'toOne' &&
          !each.column.nullable &&
          each.owner.root !== model.root &&
          left.some(([other]) => other.root === each.owner.root),
      );

    while (left.length > 0)
      yield left.splice(
        Math.max(
          0,
          left.findIndex(([model]) => !isHeld(model)),
        ),
        1,
      )[0]!;
  }

  private write(
    verb: string,
    table: Table,
    columns: Column[],
    model: EntityModel,
    ids: unknown[],
    set = '',
  ): Promise<number> {
    const compilation = new Compilation(this.orm, new Map([[ids, 0]]));
    const parts = columns.map(({ name, type }, index): Part => ({
      term: { kind: 'term', sql: this.orm.dialect.quote(name), type, nullable: false, label: model.name },
      encode: (id) => idValues(model, id)[index],
    }));

    const where = inListSql(compilation, parts, ids, ids);
    const statement = compilation.finish(`${verb} ${compilation.tableName(table)}${set} WHERE ${where}`);
    return writeRows(this.orm, table, { statement, values: statement.bind([ids]) });
  }
}

const unique = <T>(items: T[]): T[] => [...new Set(items)];
const associationsOf = (model: EntityModel): Association[] => unique(model.family.flatMap((each) => each.associations));
const referrersOf = (model: EntityModel): EntityModel['referrers'] =>
  unique(model.family.flatMap((each) => each.referrers));

/** Parents' tables come before their subclasses'. */
function tablesOf(model: EntityModel): Table[] {
  return unique([...tablesAbove(model), ...model.family.map(({ table }) => table)]);
}

function tablesAbove({ parent, table }: EntityModel): Table[] {
  return parent ? [...tablesAbove(parent), table] : [table];
}

/** The to-ones of the objects that are deleted along with one of this class. */
function ownedBy(model: EntityModel): ToOneProperty[] {
  return referrersOf(model).filter(
    (each): each is ToOneProperty => each.kind === 'toOne' && (each.inverse?.cascade.delete ?? each.belongsTo),
  );
}

/** The columns of its own join tables that hold its id. */
function linksOf(model: EntityModel): Column[] {
  return associationsOf(model).flatMap((each) => (isCollection(each) && each.elementColumn ? [each.ownerColumn] : []));
}
