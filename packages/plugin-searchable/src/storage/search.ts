import type { SqlDatabase } from '@sangreal/runtime';
import { WEIGHT_DIGITS } from '../text/document';
import { termsOf } from '../text/terms';
import { marks } from './document-table';
import { ENGINES, type Engine } from './engines';

export interface Hit {
  readonly className: string;
  readonly id: string;
  readonly score: number;
}

/** These bound the work that a visitor can ask for. */
const MOST_WORDS = 32;
const LONGEST_QUERY = 2000;

/**
 * One query. The database's index finds the rows, and the stored weights rank them, so that the order is the same
 * on every database. Terms hold only letters and digits, so no text can be taken for an operator.
 */
export class Search {
  private readonly engine: Engine;
  private readonly terms: readonly string[];

  constructor(
    private readonly database: SqlDatabase,
    private readonly classNames: readonly string[],
    text: string,
    private readonly prefix: boolean,
  ) {
    this.engine = ENGINES[database.dialect];
    this.terms = [...new Set(termsOf(text.slice(0, LONGEST_QUERY)))].slice(0, MOST_WORDS);
  }

  async count(): Promise<number> {
    const [row] = await this.select('COUNT(*)', []);
    return Number(row?.[0] ?? 0);
  }

  async hits(max: number, offset: number): Promise<Hit[]> {
    const { position, integer, binary } = this.engine;
    const at = `${position}(weights, ?)`;
    const weight = `CASE WHEN ${at} = 0 THEN 0 ELSE CAST(SUBSTR(weights, ${at} - ${WEIGHT_DIGITS}, ${WEIGHT_DIGITS}) AS ${integer}) END`;

    // A whole word counts three times as much as the beginning of one.
    const score = this.terms.map(() => `${weight} + 2 * ${weight}`).join(' + ');
    const values = this.terms.flatMap((term) => [this.needle(term), this.needle(term), ` ${term},`, ` ${term},`]);
    const order = `score DESC, LENGTH(object_id), object_id ${binary}, class_name ${binary}`;

    const columns = `class_name, object_id, ${score} AS score`;
    const rows = await this.select(columns, values, `ORDER BY ${order} LIMIT ${max} OFFSET ${offset}`);
    return rows.map(([name, id, points]) => ({
      className: String(name),
      id: String(id),
      score: Number(points) / 3000,
    }));
  }

  private async select(columns: string, values: readonly string[], rest = ''): Promise<(readonly unknown[])[]> {
    const { database, engine, terms, classNames } = this;
    if (terms.length === 0) return [];

    // MariaDB's index learns of a write at its commit, so until then the writer has to read the rows.
    const useIndex = engine.seesOwnWrites || database.seesCommittedRows();
    const condition = useIndex ? engine.matches : terms.map(() => `${engine.position}(weights, ?) > 0`).join(' AND ');
    const wanted = useIndex ? [engine.query(terms, this.prefix)] : terms.map((term) => this.needle(term));

    return database.query(
      `SELECT ${columns} FROM sangreal_search WHERE ${condition} AND class_name IN (${marks(classNames)}) ${rest}`,
      [...values, ...wanted, ...classNames],
    );
  }

  private needle(term: string): string {
    return this.prefix ? ` ${term}` : ` ${term},`;
  }
}
