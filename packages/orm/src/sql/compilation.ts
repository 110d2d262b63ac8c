import { SangrealError, type Class } from '@sangreal/core';
import type { Table } from '../model/columns';
import type { EntityModel } from '../model/entity-model';
import type { Dialect, DialectName } from './dialects/dialect';
import { mariadbVendor } from './vendors/mariadb';
import { postgresVendor } from './vendors/postgres';
import { sqliteVendor } from './vendors/sqlite';
import type { Vendor } from './vendors/vendor';

const VENDORS: Record<DialectName, Vendor> = { sqlite: sqliteVendor, postgres: postgresVendor, mariadb: mariadbVendor };

/** What the compiler needs of an application. */
export interface Catalogue {
  readonly dialect: Dialect;
  model(type: Class): EntityModel;
}

/** SQL that serves every query of one shape. */
export interface Statement {
  readonly sql: string;
  /** Every table that it reads or writes. */
  readonly tables: readonly Table[];
  /** Checks, converts and encodes a query's values, and puts them in the order of the placeholders. */
  bind(values: readonly unknown[]): unknown[];
}

type Slot = (values: readonly unknown[]) => unknown;

// Clauses are not compiled in the order of the text, so a parameter is a numbered mark until the text is whole.
const MARK = /\0(\d+)\0/g;

/** The state of compiling one statement: its aliases, tables and parameters. */
export class Compilation {
  readonly dialect: Dialect;
  readonly vendor: Vendor;
  private readonly tables = new Set<Table>();
  private readonly slots: Slot[] = [];
  private readonly marks = new Map<string, string>();
  private aliasCount = 0;

  /** @param positions says where each node's first value is among a query's values */
  constructor(
    readonly catalogue: Catalogue,
    private readonly positions: ReadonlyMap<object, number> = new Map(),
  ) {
    this.dialect = catalogue.dialect;
    this.vendor = VENDORS[this.dialect.name];
  }

  newAlias(): string {
    return `t${this.aliasCount++}`;
  }

  tableName(table: Table): string {
    this.tables.add(table);
    return this.dialect.quote(table.name);
  }

  /** A placeholder for a node's value. `skip` moves on to its later values. */
  parameter(node: object, encode: (value: never) => unknown, skip = 0): string {
    const position = this.positions.get(node)! + skip;
    return this.slot((values) => encode(values[position] as never));
  }

  /** A placeholder for a value that is the same in every run. */
  constant(value: string | number): string {
    const key = `${typeof value} ${value}`;
    if (!this.marks.has(key))
      this.marks.set(
        key,
        this.slot(() => value),
      );
    return this.marks.get(key)!;
  }

  finish(text: string): Statement {
    const { dialect } = this;
    const numbered = dialect.placeholder(1) !== dialect.placeholder(2);
    const positions = new Map<string, number>();
    const slots: Slot[] = [];

    const sql = text.replace(MARK, (_mark, number: string) => {
      if (!numbered || !positions.has(number)) positions.set(number, slots.push(this.slots[Number(number)]!));
      return dialect.placeholder(positions.get(number)!);
    });

    checkParameterCount(dialect, slots.length);
    return { sql, tables: [...this.tables], bind: (values) => slots.map((slot) => slot(values)) };
  }

  private slot(slot: Slot): string {
    return `\0${this.slots.push(slot) - 1}\0`;
  }
}

export function checkParameterCount({ maxParameters }: Dialect, count: number): void {
  if (count <= maxParameters) return;

  throw new SangrealError('E_TOO_MANY_VALUES', `A statement can bind ${maxParameters} values, not ${count}.`, {
    hint: 'Use inList on a single property, which takes a list of any length.',
    fault: 'input',
  });
}
