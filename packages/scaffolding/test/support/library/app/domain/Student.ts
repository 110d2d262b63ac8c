import { Property } from 'sangreal';
import { Member } from './Member';

export class Student extends Member {
  @Property() school!: string;
}
