import type { LogicalType } from '@sangreal/validation';
import type { Codec } from '../sql/dialects/dialect';

/** One table of the database. Its name is not quoted. */
export interface Table {
  readonly name: string;
  /** The columns that are stored in it, so no formulas. */
  readonly columns: Column[];
  readonly primaryKey: Column[];
  readonly indexes: Index[];
  readonly foreignKeys: ForeignKey[];
  /** The class whose rows it holds; nothing for a join table. */
  readonly entity: string | undefined;
  /** Sangreal may create, change and drop it. */
  readonly managed: boolean;
}

export interface Index {
  readonly name: string;
  readonly columns: Column[];
  readonly unique: boolean;
  /** Nobody asked for it: it serves a foreign key. */
  readonly implied: boolean;
}

export interface ForeignKey {
  readonly name: string;
  readonly column: Column;
  /** The primary key of another table. */
  readonly references: Column;
}

/** One value of a row. Its name is not quoted. */
export interface Column {
  readonly table: Table;
  readonly name: string;
  readonly type: LogicalType;
  readonly nullable: boolean;
  readonly codec: Codec;
  /** The most characters of a `string`. */
  readonly length?: number | undefined;
  readonly precision?: number | undefined;
  readonly scale?: number | undefined;
  /** Nothing is stored: this SQL gives the value, from the unqualified columns of `table`. */
  readonly formula?: string | undefined;
  /** The database numbers the rows. */
  readonly identity?: boolean | undefined;
  /** An `int` that is stored in 64 bits, as a generated id and the keys that refer to it are. */
  readonly wide?: boolean | undefined;
  /** What the existing rows get when the column is added to their table. */
  readonly initial?: unknown;
}
