import { BelongsTo, Domain, Property, type One } from 'sangreal';
import { Author } from './Author';

export class Biography extends Domain {
  @Property({ type: 'text' }) story!: string;
  @BelongsTo(() => Author) author!: One<Author>;
}
