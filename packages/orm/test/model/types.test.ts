import { expectTypeErrors } from '@sangreal/test-support';

it('types domain classes, their associations and their methods', () => {
  expectTypeErrors(`
    import {
      BelongsTo,
      Decimal,
      Domain,
      Embedded,
      HasMany,
      HasOne,
      ManyToMany,
      Property,
      Reference,
      Transactional,
    } from 'sangreal';
    import { defineDataSource, type DomainEvents, type Many, type ManyMap, type Mapping, type One } from 'sangreal';

    class Address {
      @Property({ column: 'road' }) street!: string;
    }

    class Artist extends Domain {
      static mapping = { table: 'artists', sort: 'name', order: 'desc', id: { generator: 'identity' } };
      @Property({ index: true }) name!: string;
      @Embedded(() => Address) address?: Address;
      @HasMany(() => Album, { sort: 'title', validator: (albums, artist) => albums.length < artist.name.length })
      albums!: Many<Album>;
      @HasMany('string', { inList: ['a'] }) aliases!: Many<string>;
      @HasMany('decimal') fees!: ManyMap<Decimal>;
      @HasOne(() => Token) token!: One<Token | null>;
      @Reference(() => Artist) mentor!: One<Artist | null>;
    }

    class Album extends Domain {
      @Property() title!: string;
      @Property({ precision: 8 }) price!: Decimal;
      @BelongsTo(() => Artist, { validator: (artist, album) => artist.name !== album.title }) artist!: One<Artist>;
      @ManyToMany(() => Artist, { mappedBy: 'none' }) guests!: Many<Artist>;

      beforeInsert() {
        this.title = this.title.trim();
      }
    }

    class Token extends Domain<string> {
      static mapping: Mapping = { id: { generator: 'uuid' } };
      @BelongsTo(() => Artist) artist!: One<Artist>;
    }

    @Transactional({ readOnly: true })
    export class ReportService {
      @Transactional()
      async accepted(events: DomainEvents, artist: Artist, token: Token): Promise<unknown[]> {
        const album: Album = await Album.create({ title: 'Blue', price: '9.99', artist }).save({ failOnError: true });
        Artist.create({
          albums: [album, { title: 'New' }],
          aliases: ['a'],
          fees: { gig: 5 },
          address: { street: 'Pine' },
          mentor: null,
        });
        album.artist.set(artist);
        artist.albums.add({ title: 'Added' });
        artist.mentor.set(null);
        events.addListener(Album, { afterInsert: ({ title }) => title.length });

        const ids: [number, number | null, string] = [album.artist.id, artist.mentor.id, token.id];
        const loaded: [Artist, Album[], Map<string, Decimal>] = [
          await album.artist,
          await artist.albums,
          await artist.fees,
        ];
        const result: string = await Album.withTransaction({ isolation: 'serializable' }, async () => album.title);
        return [ids, loaded, result, await Token.get('x'), Album.bind({}).title];
      }
    }

    export async function refused(album: Album, artist: Artist): Promise<unknown> {
      Album.create({ titel: 'Blue' }); // wrong
      Album.create({ title: 5 }); // wrong
      album.artist.set(album); // wrong
      album.artist.set(null); // wrong
      artist.aliases.add(5); // wrong
      new Album({ title: 'Blue' }); // wrong
      const saved: Album = await album.save(); // wrong
      defineDataSource({ dbCreate: 'drop' }); // wrong
      return [saved, (await artist.mentor).name]; // wrong
    }

    export class Misspelt extends Domain {
      @BelongsTo(() => Artist, { nulable: true }) artist!: One<Artist>; // wrong
    }
  `);
});
