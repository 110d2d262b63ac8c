import type { SqlDatabase } from '@sangreal/runtime';
import { typesOf, type Store } from '../stores/store';
import type { Entity } from './entity';
import { EntryReader, newest, type EntryRow, type ReadOptions } from './entry-reader';
import { EntryWriter } from './entry-writer';
import { missingTable, readLayout, type Layout } from './layout';
import { ENTRY_TABLE, VALUE_TABLES } from './tables';

interface Opened {
  readonly layout: Layout;
  readonly reader: EntryReader;
  readonly writer: EntryWriter;
}

/** The seven tables of one application. */
export class PropertyTables {
  private opened: Opened | undefined;

  constructor(readonly database: SqlDatabase) {}

  /** Looks at the tables. They may not be there yet, as when the application boots to run its migrations. */
  async look(): Promise<Opened | undefined> {
    const { database } = this;
    const layout = await readLayout(database);
    if (!layout) return undefined;

    const reader = new EntryReader(database, layout);
    return (this.opened = { layout, reader, writer: new EntryWriter(database, layout, reader) });
  }

  async open(): Promise<Opened> {
    return this.opened ?? (await this.look()) ?? missingTable(ENTRY_TABLE);
  }

  /** The entries that count, of any number of entities. */
  async entriesOf(entities: readonly Entity[], options?: ReadOptions): Promise<EntryRow[]> {
    return newest(await (await this.open()).reader.rowsOf(entities, options));
  }

  /** Removes the sets of entities that are being deleted. Most have none, and cost one query. */
  async discard(entities: readonly Entity[]): Promise<void> {
    const opened = this.opened ?? (await this.look());
    const rows = await opened?.reader.rowsOf(entities, { values: false });
    if (rows?.length)
      await opened?.writer.remove(
        rows.map(({ entity }) => entity),
        undefined,
      );
  }

  /** The `gorm` implementation, for one entity. */
  storeFor(entity: Entity): Store {
    return {
      read: async (key) => (await this.entriesOf([entity], { keys: [key] }))[0],
      readAll: () => this.entriesOf([entity]),
      types: async () => typesOf(await this.entriesOf([entity], { values: false })),
      write: async (changes, { replace = false } = {}) =>
        changes.length > 0 || replace ? (await this.open()).writer.write(entity, changes, replace) : [],
      remove: async (key) => (await this.open()).writer.remove([entity], key),
      supportsType: (type) => (this.opened?.layout.values ?? VALUE_TABLES).some(({ types }) => types.includes(type)),
    };
  }
}
