import { Domain, HasMany, Property, type Many, type ManyMap } from 'sangreal';
import { Author } from './Author';
import { Piece } from './Piece';

/** Its members do not point back, so only its own form can manage them. */
export class Anthology extends Domain {
  @Property() title!: string;
  @HasMany(() => Piece, { list: true, cascade: 'all-delete-orphan' }) pieces!: Many<Piece>;
  @HasMany(() => Piece, { cascade: 'all-delete-orphan' }) prefaces!: ManyMap<Piece>;
  @HasMany(() => Author) roles!: ManyMap<Author>;
}
