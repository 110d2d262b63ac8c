import { Column, Entity, JoinColumn, ManyToOne, PrimaryGeneratedColumn, VersionColumn } from 'typeorm';

@Entity()
export class Artist {
  @PrimaryGeneratedColumn() id: number;
  @VersionColumn() version: number;
  @Column() name: string;
}

@Entity()
export class Album {
  @PrimaryGeneratedColumn() id: number;
  @VersionColumn() version: number;
  @Column() title: string;
  @Column() year: number;
  @Column() genre: string;
  @Column({ name: 'artist_id' }) artistId: number;
  @ManyToOne(() => Artist) @JoinColumn({ name: 'artist_id' }) artist: Artist;
}
