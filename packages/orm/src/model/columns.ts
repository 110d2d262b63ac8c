import type { LogicalType } from '@sangreal/validation';
import type { Codec } from '../sql/dialects/dialect';

/** One table of the database. Its name is not quoted. */
export interface Table {
  readonly name: string;
  /** The columns that are stored in it, so no formulas. */
  readonly columns: Column[];
  readonly primaryKey: Column[];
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
}
