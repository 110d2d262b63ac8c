import { Domain, HasMany, type Many } from 'sangreal';
import { Entry } from './Entry';

export class Playlist extends Domain {
  @HasMany(() => Entry, { list: true }) entries!: Many<Entry>;
}
