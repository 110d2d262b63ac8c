import type { DialectName } from '../../sql/dialects/dialect';

/** The selects that describe some tables. Every row starts with its table's name. */
export interface CatalogQueries {
  /** Then: name, type, length, precision, scale, nullable, identity, fills itself, in the primary key. */
  readonly columns: string;
  /** A row for each column of an index, in order. Then: index, column (null for an expression), unique, partial. */
  readonly indexes: string;
  /** Then: a column of a foreign key. */
  readonly references: string;
  /** One value: whether the names of tables ignore case. */
  readonly ignoresCase: string;
}

const sqliteTables = (names: string): string => `(
  SELECT name, sql FROM sqlite_master
  WHERE type IN ('table', 'view') AND name COLLATE NOCASE IN (${names})
) t`;

const sqlite = (names: string): CatalogQueries => ({
  // A type is the text that was declared, as in "varchar(255)". The cast reads the digits at the start of the rest.
  // A key that SQLite numbers has no index of its own.
  columns: `
    SELECT t.name, c.name, c.type, nullif(CAST(substr(c.type, instr(c.type, '(') + 1) AS integer), 0), NULL, NULL,
      NOT c."notnull",
      c.pk > 0 AND t.sql LIKE '%AUTOINCREMENT%' AND 'pk' NOT IN (SELECT origin FROM pragma_index_list(t.name)),
      c.dflt_value IS NOT NULL OR c.hidden > 0, c.pk > 0
    FROM ${sqliteTables(names)} CROSS JOIN pragma_table_xinfo(t.name) c
    ORDER BY c.cid`,
  indexes: `
    SELECT t.name, i.name, c.name, i."unique", i.partial
    FROM ${sqliteTables(names)} CROSS JOIN pragma_index_list(t.name) i CROSS JOIN pragma_index_info(i.name) c
    WHERE i.origin <> 'pk'
    ORDER BY c.seqno`,
  references: `SELECT t.name, k."from" FROM ${sqliteTables(names)} CROSS JOIN pragma_foreign_key_list(t.name) k`,
  ignoresCase: 'SELECT 1',
});

const postgresTables = (names: string): string => `(
  SELECT oid, relname FROM pg_class
  WHERE relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
    AND relname IN (${names})
) t`;

const postgres = (names: string): CatalogQueries => ({
  // Unlike the server's own catalogue, information_schema leaves out what this user may not use.
  // It also leaves out materialized views.
  columns: `
    SELECT c.table_name, c.column_name,
      (SELECT CASE typtype WHEN 'e' THEN 'enum' ELSE format_type(oid, NULL) END
        FROM pg_type WHERE oid = to_regtype(format('%I.%I', c.udt_schema, c.udt_name))),
      c.character_maximum_length, CASE c.numeric_precision_radix WHEN 10 THEN c.numeric_precision END, c.numeric_scale,
      c.is_nullable = 'YES', c.is_identity = 'YES' OR c.column_default LIKE 'nextval(%',
      c.column_default IS NOT NULL OR c.is_generated = 'ALWAYS',
      (SELECT c.ordinal_position::smallint = ANY (conkey)
        FROM pg_constraint WHERE contype = 'p' AND conrelid = to_regclass(format('%I.%I', c.table_schema, c.table_name))),
      c.ordinal_position
    FROM information_schema.columns c
    WHERE c.table_schema = current_schema() AND c.table_name IN (${names})
    UNION ALL
    SELECT v.relname, a.attname, CASE y.typtype WHEN 'e' THEN 'enum' ELSE format_type(y.oid, NULL) END,
      NULL, NULL, NULL, true, false, false, false, a.attnum
    FROM pg_class v JOIN pg_attribute a ON a.attrelid = v.oid AND a.attnum > 0
      JOIN pg_type y ON y.oid = (SELECT coalesce(nullif(typbasetype, 0), oid) FROM pg_type WHERE oid = a.atttypid)
    WHERE v.relkind = 'm' AND v.relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
    ORDER BY ordinal_position`,
  indexes: `
    SELECT t.relname, (SELECT relname FROM pg_class WHERE oid = i.indexrelid),
      (SELECT attname FROM pg_attribute WHERE attrelid = t.oid AND attnum = k.number),
      i.indisunique, i.indpred IS NOT NULL OR NOT i.indisvalid
    FROM ${postgresTables(names)} JOIN pg_index i ON i.indrelid = t.oid, unnest(i.indkey) WITH ORDINALITY k (number, place)
    WHERE NOT i.indisprimary AND k.place <= i.indnkeyatts
    ORDER BY k.place`,
  references: `
    SELECT t.relname, (SELECT attname FROM pg_attribute WHERE attrelid = t.oid AND attnum = number)
    FROM ${postgresTables(names)} JOIN pg_constraint k ON k.conrelid = t.oid, unnest(k.conkey) number
    WHERE k.contype = 'f'`,
  ignoresCase: 'SELECT 0',
});

const mariadb = (names: string): CatalogQueries => ({
  columns: `
    SELECT table_name, column_name, data_type, character_maximum_length,
      IF(data_type IN ('decimal', 'double', 'float'), numeric_precision, NULL), numeric_scale,
      is_nullable = 'YES', extra LIKE '%auto_increment%', column_default <> 'NULL' OR is_generated = 'ALWAYS',
      column_key = 'PRI'
    FROM information_schema.columns WHERE table_schema = DATABASE() AND table_name IN (${names})
    ORDER BY ordinal_position`,
  indexes: `
    SELECT table_name, index_name, column_name, non_unique = 0, 0
    FROM information_schema.statistics WHERE table_schema = DATABASE() AND table_name IN (${names})
      AND index_name <> 'PRIMARY'
    ORDER BY seq_in_index`,
  references: `
    SELECT table_name, column_name
    FROM information_schema.key_column_usage WHERE table_schema = DATABASE() AND table_name IN (${names})
      AND referenced_table_name IS NOT NULL`,
  ignoresCase: 'SELECT @@lower_case_table_names',
});

/** Each takes a list of placeholders, one for each table's name. */
export const CATALOG_QUERIES: Record<DialectName, (names: string) => CatalogQueries> = { sqlite, postgres, mariadb };
