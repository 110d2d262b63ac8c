import { Domain, Property } from 'sangreal';

export class Piece extends Domain {
  @Property() title!: string;
  @Property({ min: 1 }) pages: number = 1;
}
