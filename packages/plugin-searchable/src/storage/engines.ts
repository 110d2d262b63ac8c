import type { SqlDatabase } from '@sangreal/runtime';

/** What differs between the databases' full-text indexes. */
export interface Engine {
  /** Gives a row if the index is there. */
  readonly probe: string;
  readonly create: readonly string[];
  /** A condition with one value, which `query` writes. */
  readonly matches: string;
  query(terms: readonly string[], prefix: boolean): string;
  /** Whether the index has what the running transaction wrote. */
  readonly seesOwnWrites: boolean;
  /** The function that finds one text in another. */
  readonly position: string;
  readonly integer: string;
  /** Sorts text by its bytes. */
  readonly binary: string;
}

const FTS_ADD = 'INSERT INTO sangreal_search_fts (rowid, terms) VALUES (new.id, new.terms);';
const FTS_REMOVE =
  "INSERT INTO sangreal_search_fts (sangreal_search_fts, rowid, terms) VALUES ('delete', old.id, old.terms);";
const VECTOR = "array_to_tsvector(string_to_array(terms, ' '))";

export const ENGINES: Readonly<Record<SqlDatabase['dialect'], Engine>> = {
  sqlite: {
    // Dropping the table drops its triggers, but leaves the FTS5 table with what it had.
    probe: "SELECT 1 FROM sqlite_master WHERE name = 'sangreal_search_update'",
    create: [
      `CREATE VIRTUAL TABLE IF NOT EXISTS sangreal_search_fts
        USING fts5(terms, content = 'sangreal_search', content_rowid = 'id', tokenize = 'ascii', detail = 'none')`,
      "INSERT INTO sangreal_search_fts (sangreal_search_fts) VALUES ('rebuild')",
      `CREATE TRIGGER IF NOT EXISTS sangreal_search_insert AFTER INSERT ON sangreal_search BEGIN ${FTS_ADD} END`,
      `CREATE TRIGGER IF NOT EXISTS sangreal_search_delete AFTER DELETE ON sangreal_search BEGIN ${FTS_REMOVE} END`,
      `CREATE TRIGGER IF NOT EXISTS sangreal_search_update AFTER UPDATE ON sangreal_search
        BEGIN ${FTS_REMOVE} ${FTS_ADD} END`,
    ],
    matches: 'id IN (SELECT rowid FROM sangreal_search_fts WHERE sangreal_search_fts MATCH ?)',
    query: (terms, prefix) => terms.map((term) => (prefix ? `${term}*` : term)).join(' '),
    seesOwnWrites: true,
    position: 'INSTR',
    integer: 'INTEGER',
    binary: '',
  },
  postgres: {
    probe: "SELECT 1 WHERE to_regclass('sangreal_search_terms') IS NOT NULL",
    create: [`CREATE INDEX IF NOT EXISTS sangreal_search_terms ON sangreal_search USING gin (${VECTOR})`],
    matches: `${VECTOR} @@ CAST(? AS tsquery)`,
    query: (terms, prefix) => terms.map((term) => (prefix ? `${term}:*` : term)).join(' & '),
    seesOwnWrites: true,
    position: 'STRPOS',
    integer: 'INTEGER',
    binary: 'COLLATE "C"',
  },
  mariadb: {
    probe: `SELECT 1 FROM information_schema.statistics
      WHERE table_schema = DATABASE() AND table_name = 'sangreal_search' AND index_name = 'sangreal_search_terms'`,
    create: ['CREATE FULLTEXT INDEX IF NOT EXISTS sangreal_search_terms ON sangreal_search (terms)'],
    matches: 'MATCH (terms) AGAINST (? IN BOOLEAN MODE)',
    query: (terms, prefix) => terms.map((term) => (prefix ? `+${term}*` : `+${term}`)).join(' '),
    seesOwnWrites: false,
    position: 'INSTR',
    integer: 'SIGNED',
    binary: '',
  },
};
