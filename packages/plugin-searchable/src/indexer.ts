import { Domain, type Application, type Class, type DomainEvents, type SqlDatabase } from '@sangreal/runtime';
import type { DomainClass, Field, IndexedClass } from './mapping/indexed-class';
import { DocumentTable } from './storage/document-table';
import { documentOf, type Document } from './text/document';

type Values = Readonly<Record<string, unknown>>;

const BATCH = 200;

/** Keeps the documents in step with the objects. It writes in the objects' transaction, so a rollback undoes both. */
export class Indexer {
  private readonly table: DocumentTable;

  constructor(
    private readonly application: Application,
    private readonly database: SqlDatabase,
    private readonly classes: readonly IndexedClass[],
  ) {
    this.table = new DocumentTable(database);
  }

  listen(events: DomainEvents): void {
    for (const indexed of this.classes) {
      const one = (object: Domain<unknown>): unknown =>
        object.constructor === indexed.type && this.refresh(indexed, [object.id]);
      const many = (_type: Class, ids: readonly unknown[]): unknown => this.refresh(indexed, ids);

      events.addListener(indexed.type, {
        afterInsert: one,
        afterUpdate: one,
        afterDelete: (object) => this.table.write(indexed, new Map([[String(object.id), undefined]])),
        afterUpdateAll: many,
        afterDeleteAll: many,
      });
      for (const field of indexed.fields) if (field.target) this.follow(events, indexed, field, field.target);
    }
  }

  /** Indexes each class whose documents are too few, too many, or made in another way. */
  async catchUp(): Promise<void> {
    await this.table.open();
    const census = await this.table.census();

    for (const name of new Set(census.map((row) => row.name))) {
      if (!this.classes.some((indexed) => indexed.name === name)) await this.table.forget(name);
    }

    for (const indexed of this.classes) {
      const stored = census.filter(({ name }) => name === indexed.name);
      const count = await this.countOwn(indexed.type);
      if (stored.every(({ definition }) => definition === indexed.definition) && count === (stored[0]?.count ?? 0))
        continue;

      this.application.logger('searchable').info(`Indexing ${indexed.name}, which has ${count} objects.`);
      await this.reindex(indexed);
    }
  }

  /** It goes in batches, so searches and writes carry on meanwhile. Gives the number of objects. */
  async reindex(indexed: IndexedClass): Promise<number> {
    const live = await indexed.type.where().property('id' as never);
    return this.refresh(indexed, [...new Set([...live.map(String), ...(await this.table.objectIds(indexed))])]);
  }

  /** Indexes the objects that refer to one whose indexed property has changed. */
  private follow(events: DomainEvents, indexed: IndexedClass, { path }: Field, target: Class): void {
    const [association, property] = path as [string, string];
    const changing = new WeakSet<object>();

    const refreshReferrers = async (ids: readonly unknown[]): Promise<void> => {
      const query = `select o.id from ${indexed.name} o where o.${association}.id in (:ids) order by o.id`;
      await this.refresh(indexed, await Domain.withNewSession(() => indexed.type.executeQuery(query, { ids })));
    };

    events.addListener(target as DomainClass, {
      beforeUpdate: (object) => void (object.dirtyPropertyNames.includes(property) && changing.add(object)),
      afterUpdate: (object) => changing.delete(object) && refreshReferrers([object.id]),
      afterUpdateAll: (_type, ids, properties) => properties.includes(property) && refreshReferrers(ids),
    });
  }

  // It reads the rows, because an object in memory may lack another writer's change. The lock keeps two writers in order.
  private async refresh(indexed: IndexedClass, ids: readonly unknown[]): Promise<number> {
    let count = 0;

    for (let start = 0; start < ids.length; start += BATCH) {
      const batch = ids.slice(start, start + BATCH).map(String);
      const write = async (): Promise<void> => {
        const objects = await indexed.type.getAll(batch, { lock: true, readOnly: true });
        const documents = await Promise.all(
          objects.map(async (object) => (object?.constructor === indexed.type ? read(object, indexed) : undefined)),
        );

        count += documents.filter(Boolean).length;
        await this.table.write(indexed, new Map(batch.map((id, index) => [id, documents[index]])));
      };

      const isAtomic = this.database.currentTransaction() !== undefined;
      await Domain.withNewSession(() => (isAtomic ? write() : this.database.atomically(write)));
    }
    return count;
  }

  /** The objects of a class, without those of its subclasses. */
  private async countOwn(type: DomainClass): Promise<number> {
    let count = await type.count();
    for (const { value } of this.application.artefacts<DomainClass>('domain')) {
      if (Object.prototype.isPrototypeOf.call(type, value)) count -= await this.countOwn(value);
    }
    return count;
  }
}

async function read(object: object, { fields }: IndexedClass): Promise<Document> {
  const texts = [];

  for (const { path, boost } of fields) {
    let value: unknown = object;
    for (const name of path) value = await (value as Values | null | undefined)?.[name];
    texts.push({ text: String(value ?? ''), boost });
  }
  return documentOf(texts);
}
