/** A table or view as the database has it. */
export interface ExistingTable {
  readonly name: string;
  readonly columns: ExistingColumn[];
  /** With unique constraints, but without the primary key and those on expressions. */
  readonly indexes: ExistingIndex[];
  /** The names of the columns that are part of a foreign key. */
  readonly references: string[];
}

export interface ExistingColumn {
  readonly name: string;
  /** The database's own name for it, in lower case and without a size. */
  readonly type: string;
  readonly length: number | undefined;
  readonly precision: number | undefined;
  readonly scale: number | undefined;
  readonly nullable: boolean;
  readonly primary: boolean;
  /** The database numbers the rows. */
  readonly identity: boolean;
  /** It has a default, or is computed. */
  readonly fillsItself: boolean;
}

export interface ExistingIndex {
  readonly name: string;
  readonly columns: readonly string[];
  readonly unique: boolean;
  /** It covers only some rows, by its condition or because building it failed. */
  readonly partial: boolean;
}
