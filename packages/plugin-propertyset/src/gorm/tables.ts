import type { LogicalType, PluginTable } from '@sangreal/runtime';
import { PropertyType } from '../values/property-type';
import { LONGEST_STRING } from '../values/text';

const { BOOLEAN, INT, LONG, DOUBLE, STRING, TEXT, DATE, OBJECT, XML, DATA, PROPERTIES } = PropertyType;

export const ENTRY_TABLE = 'propertyentry';

export interface ValueTable {
  readonly name: string;
  /** The type of its column `propertyvalue`. */
  readonly column: LogicalType;
  readonly types: readonly PropertyType[];
}

export const VALUE_TABLES: readonly ValueTable[] = [
  { name: 'propertynumber', column: 'bigint', types: [BOOLEAN, INT, LONG] },
  { name: 'propertydecimal', column: 'float', types: [DOUBLE] },
  { name: 'propertystring', column: 'string', types: [STRING] },
  { name: 'propertytext', column: 'text', types: [TEXT] },
  { name: 'propertydate', column: 'datetime', types: [DATE] },
  { name: 'propertydata', column: 'binary', types: [OBJECT, XML, DATA, PROPERTIES] },
];

/** The seven tables, under JIRA's names. Any that exists already is used as it is. */
export const TABLES: readonly PluginTable[] = [
  {
    name: ENTRY_TABLE,
    columns: [
      { name: 'id', type: 'bigint', identity: true },
      { name: 'entity_name', type: 'string', length: LONGEST_STRING },
      { name: 'entity_id', type: 'bigint' },
      { name: 'property_key', type: 'string', length: LONGEST_STRING },
      { name: 'propertytype', type: 'int' },
    ],
    primaryKey: ['id'],
    indexes: [
      { name: 'propertyentry_entity_key', columns: ['entity_name', 'entity_id', 'property_key'], unique: true },
      { name: 'propertyentry_key', columns: ['property_key', 'entity_name'] },
    ],
    keepExisting: true,
  },
  ...VALUE_TABLES.map(({ name, column }): PluginTable => ({
    name,
    columns: [
      { name: 'id', type: 'bigint' },
      { name: 'propertyvalue', type: column, nullable: true, ...(column === 'string' && { length: LONGEST_STRING }) },
    ],
    primaryKey: ['id'],
    keepExisting: true,
  })),
];
