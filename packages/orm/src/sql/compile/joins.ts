import type { JoinNode } from '../../query/tree/query-node';
import { linkTo, openMembers } from '../scope/members';
import type { Binding, CollectionPlace, Scope } from '../scope/scope';
import { Source, type From } from '../scope/source';
import { invalidQuery, type EntityOperand, type Operand, type Term } from '../scope/term';
import { compileCondition } from './condition';

const keyOf = ({ owner, property }: CollectionPlace): string => `${owner.terms[0]!.sql} ${property.name}`;

/** The joins that a query asks for, and those that the paths of its select list imply. */
export class Joins {
  /** What tells apart the rows that joined collections add. */
  readonly memberTerms: Term[] = [];
  private readonly implied = new Map<string, Operand>();

  constructor(private readonly from: From) {}

  /** Returns the scope in which the join's alias is known. */
  add(scope: Scope, join: JoinNode): Scope {
    const place = scope.place(join.of);
    if (place.kind === 'collection') return scope.naming(join.alias, this.joinCollection(scope, place, join));
    if (place.kind === 'entity' && join.of.path !== '')
      return scope.naming(join.alias, this.joinOne(scope, place, join));
    throw invalidQuery(`${place.label} is not an association, so it cannot be joined.`);
  }

  /** Each use of one path means the same member. */
  cross(scope: Scope, place: CollectionPlace): Operand {
    const member = this.crossed(place) ?? this.joinCollection(scope, place, { outer: true }).operand;
    this.implied.set(keyOf(place), member);
    return member;
  }

  crossed(place: CollectionPlace): Operand | undefined {
    return this.implied.get(keyOf(place));
  }

  private joinCollection(scope: Scope, place: CollectionPlace, join: Partial<JoinNode>): Binding {
    const members = openMembers(scope.compilation, place.property, join.outer ?? false);
    const binding = { operand: members.member, key: members.key };

    if (members.key) this.memberTerms.push(members.key);
    else this.memberTerms.push(...(members.member.kind === 'term' ? [members.member] : members.member.terms));

    this.attach(scope, join, binding, members.from, linkTo(place.owner, members));
    return binding;
  }

  private joinOne(scope: Scope, place: EntityOperand, join: JoinNode): Binding {
    const [source, from] = Source.open(scope.compilation, place.model, join.outer);
    const operand = source.operand(place.label);
    source.holder = place.terms[0]!.source;

    const link = operand.terms.map(({ sql }, index) => `${sql} = ${place.terms[index]!.sql}`);
    this.attach(scope, join, { operand }, from, link);
    return { operand };
  }

  private attach(scope: Scope, join: Partial<JoinNode>, binding: Binding, from: From, link: string[]): void {
    const on = join.condition ? [...link, compileCondition(scope.enter(binding, join.alias), join.condition)] : link;
    this.from.joins.push(() => ` ${join.outer ? 'LEFT ' : ''}JOIN ${from.renderNested()} ON ${on.join(' AND ')}`);
  }
}
