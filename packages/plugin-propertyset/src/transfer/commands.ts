import fs from 'node:fs';
import { defineScript, SangrealError, type Script, type ScriptContext } from '@sangreal/runtime';
import { IllegalPropertyError } from '../errors';
import { fromEntity, identityOf, toEntity } from '../gorm/entity';
import type { PropertyTables } from '../gorm/property-tables';
import { readAs } from '../property-set';
import { compareEntities } from '../property-set-service';
import { inferEntry, put } from '../stores/changes';
import { PropertyType, TYPE_NAMES } from '../values/property-type';
import { checkKey, compareText } from '../values/text';
import { readExport, writeExport } from './export-file';
import { entryFromJson, readType, toJson, type OwnedEntry } from './json-form';

const { LONG, STRING, TEXT, DATE, XML, DATA } = PropertyType;
const WRITTEN_AS_TEXT: readonly PropertyType[] = [LONG, STRING, TEXT, DATE, XML, DATA];
const WIDEST_CELL = 60;

const ONE_PROPERTY = {
  entity: { description: "the entity's name, such as Album" },
  id: { description: "the entity's id" },
  key: { description: "the property's key" },
} as const;

const list = defineScript({
  description: 'Lists the properties of an entity, of all with a name, or of all',
  arguments: { entity: { ...ONE_PROPERTY.entity, optional: true }, id: { ...ONE_PROPERTY.id, optional: true } },
  options: { json: { description: 'print them as export-properties does' } },
  async run(context) {
    const { args, options, output } = context;
    const entries = await withTables(context, (tables) => select(tables, args));
    if (options.json) return output.line(writeExport(entries).trimEnd());
    if (entries.length === 0) return output.line('There are no properties.');

    const rows = entries.map(toJson).map(({ entityName, entityId, key, type, value, javaSerialized }) => {
      const text = javaSerialized ? '(Java-serialised)' : JSON.stringify(value);
      const cell = text.length > WIDEST_CELL ? `${text.slice(0, WIDEST_CELL - 3)}...` : text;
      return [entityName, entityId, key, type, cell].map(String);
    });
    output.table(rows, ['Entity', 'Id', 'Key', 'Type', 'Value']);
  },
});

const get = defineScript({
  description: "Prints a property's value",
  arguments: ONE_PROPERTY,
  options: { json: { description: 'print it as JSON, with its type' } },
  async run(context) {
    const { entity, id, key } = context.args;
    const [entry] = await withTables(context, (tables) => tables.entriesOf([toEntity(id, entity)], { keys: [key] }));
    if (!entry) return context.fail(`${entity} ${id} has no property "${key}".`);
    if (context.options.json) return context.output.line(JSON.stringify(toJson(entry)));

    // Throws for a Java-serialised value.
    readAs(entry, undefined);
    const { value } = toJson(entry);
    context.output.line(WRITTEN_AS_TEXT.includes(entry.type) ? String(value) : JSON.stringify(value));
  },
});

const set = defineScript({
  description: 'Sets a property',
  help: 'A date is ISO 8601, data is Base64, and an object or properties is JSON. Put -- before a negative number.',
  arguments: { ...ONE_PROPERTY, value: { description: 'its value' } },
  options: { type: { description: `${TYPE_NAMES.join(', ')}; by default the key's own, else string`, type: 'string' } },
  async run(context) {
    const { entity, id, key, value } = context.args;
    const given = context.options.type === undefined ? undefined : readType(context.options.type);
    checkKey(key);

    await withTables(context, async (tables) => {
      const store = tables.storeFor(toEntity(id, entity));
      const type = given ?? (await store.read(key))?.type ?? inferEntry(key, value).type;
      await store.write([put(entryFromJson(key, type, WRITTEN_AS_TEXT.includes(type) ? value : parse(key, value)))]);
    });
    context.output.success(`Set "${key}" of ${entity} ${id}.`);
  },
});

const exportAll = defineScript({
  description: 'Writes properties as JSON that keeps their types',
  arguments: { file: { description: 'where to write them; by default, standard output', optional: true } },
  options: {
    entity: { description: 'only those of entities with this name', type: 'string' },
    id: { description: 'only those of the entity with this id', type: 'string' },
    force: { description: 'replace an existing file', short: 'f' },
  },
  async run(context) {
    const { args, options, output, fail } = context;
    if (options.id !== undefined && options.entity === undefined) fail('--id needs --entity.');
    if (args.file && fs.existsSync(args.file) && !options.force)
      fail(`${args.file} already exists. --force replaces it.`);

    const entries = await withTables(context, (tables) => select(tables, options));
    if (!args.file) return output.line(writeExport(entries).trimEnd());

    fs.writeFileSync(args.file, writeExport(entries));
    output.success(`Exported ${counted(entries)} to ${args.file}.`);
  },
});

const importAll = defineScript({
  description: 'Reads an export of properties: all of it, or nothing',
  arguments: { file: { description: 'what export-properties wrote' } },
  options: { replace: { description: 'first empty the set of each entity in the file' } },
  async run(context) {
    const { args, options, output, fail } = context;
    if (!fs.statSync(args.file, { throwIfNoEntry: false })?.isFile()) fail(`There is no file ${args.file}.`);
    const entries = readExport(fs.readFileSync(args.file), args.file);

    await withTables(context, (tables) => importEntries(tables, entries, options.replace));
    output.success(`Imported ${counted(entries)}.`);
  },
});

export const COMMANDS = {
  'list-properties': list,
  'get-property': get,
  'set-property': set,
  'export-properties': exportAll,
  'import-properties': importAll,
} as unknown as Readonly<Record<string, Script>>;

// BootStrap might write seed data, which reading or restoring properties must not do.
function withTables<T>({ withApplication }: ScriptContext, work: (tables: PropertyTables) => Promise<T>): Promise<T> {
  return withApplication(({ beans }) => work(beans.get('propertySetTables')), { bootstrap: false });
}

async function select(
  tables: PropertyTables,
  { entity, id }: { entity: string | undefined; id: string | undefined },
): Promise<OwnedEntry[]> {
  const one = entity !== undefined && id !== undefined;
  const entries = await (one
    ? tables.entriesOf([toEntity(id, entity)])
    : (await tables.open()).reader.everything(entity));

  const nameOf = (entry: OwnedEntry): string => fromEntity(entry.entity).entityName;
  return entries.sort(
    (a, b) => compareText(nameOf(a), nameOf(b)) || compareEntities(a.entity, b.entity) || compareText(a.key, b.key),
  );
}

function importEntries(tables: PropertyTables, entries: readonly OwnedEntry[], replace: boolean): Promise<void> {
  const sets = new Map(entries.map(({ entity }) => [identityOf(entity), { entity, own: [] as OwnedEntry[] }]));
  for (const entry of entries) sets.get(identityOf(entry.entity))?.own.push(entry);

  return tables.database.atomically(async () => {
    for (const { entity, own } of sets.values()) {
      try {
        await tables.storeFor(entity).write(own.map(put), { replace });
      } catch (cause) {
        const { entityName, entityId } = fromEntity(entity);
        const message = `Nothing was imported. ${entityName} ${entityId}: ${(cause as Error).message}`;
        throw new SangrealError('E_INVALID_IMPORT', message, { cause });
      }
    }
  });
}

function parse(key: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new IllegalPropertyError(`The property "${key}" cannot hold "${text}".`, {
      hint: 'Write it as JSON does: true, 1.5 or {"a": "b"}.',
    });
  }
}

function counted({ length }: readonly unknown[]): string {
  return length === 1 ? '1 property' : `${length} properties`;
}
