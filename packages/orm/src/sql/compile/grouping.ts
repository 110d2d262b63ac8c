import type { Source } from '../scope/source';
import { invalidQuery, termsOf, type Operand, type Term } from '../scope/term';

/**
 * A GROUP BY clause. It refuses a value that differs within a group, for which SQLite and MariaDB would pick any row,
 * and adds those that follow from a grouped object, which PostgreSQL would refuse.
 */
export class Grouping {
  private readonly expressions: Set<string>;
  private readonly objects: Set<Source>;

  constructor(grouped: readonly Operand[], used: readonly Operand[]) {
    this.expressions = new Set(grouped.flatMap(termsOf).map(({ sql }) => sql));
    this.objects = new Set(grouped.flatMap((operand) => (operand.kind === 'entity' ? [operand.source()] : [])));
    for (const operand of used) this.admit(operand);
  }

  render(): string {
    const all = new Set([...this.expressions, ...[...this.objects].flatMap((source) => source.primaryKeys())]);
    return all.size > 0 ? ` GROUP BY ${[...all].join(', ')}` : '';
  }

  private admit(operand: Operand): void {
    if (operand.kind === 'entity' && this.objects.has(operand.source())) return;

    for (const term of termsOf(operand)) this.admitTerm(term);
    if (operand.kind === 'entity') this.objects.add(operand.source());
  }

  private admitTerm({ sql, type, label, parts, source, column }: Term): void {
    if (this.expressions.has(sql)) return;
    if (parts) return parts.forEach((part) => this.admit(part));

    let holder = source;
    while (holder && !this.objects.has(holder)) holder = holder.holder;
    if (!source || !holder) {
      throw invalidQuery(`${label} is neither grouped nor totalled.`, 'Group by it, or use an aggregate such as max.');
    }

    this.objects.add(source);
    if (type !== 'json' && column?.formula === undefined) this.expressions.add(sql);
  }
}
