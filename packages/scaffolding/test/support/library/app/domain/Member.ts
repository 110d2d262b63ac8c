import { Domain, HasOne, Property, type One } from 'sangreal';
import { Card } from './Card';

export abstract class Member extends Domain {
  @Property() name!: string;
  @HasOne(() => Card) card!: One<Card>;
}
