import { Property } from 'sangreal';
import { Member } from './Member';

export class Teacher extends Member {
  @Property() subject!: string;
}
