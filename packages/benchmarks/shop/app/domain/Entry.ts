import { BelongsTo, Domain, type One } from 'sangreal';
import { Playlist } from './Playlist';

export class Entry extends Domain {
  @BelongsTo(() => Playlist) playlist!: One<Playlist>;
}
