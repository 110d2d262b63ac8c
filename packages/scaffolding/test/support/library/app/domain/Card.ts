import { BelongsTo, Domain, Property, type One } from 'sangreal';
import { Member } from './Member';

export class Card extends Domain {
  @Property({ min: 1 }) loanLimit!: number;
  @BelongsTo(() => Member) member!: One<Member>;
}
