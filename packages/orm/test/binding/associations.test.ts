import { BelongsTo, Domain, HasMany, HasOne, type Many, type ManyMap, type One } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Command, Property } from '@sangreal/validation';
import { Album, Artist, Label, MUSIC, namesOf, savedAlbum, savedArtist, Song, Tag, titlesOf } from '../support/music';
import { codesOf, storeForSuite, strictly } from '../support/store';

class Profile extends Domain {
  @HasMany('string') nicknames!: Many<string>;
  @HasMany('int') scores!: ManyMap<number>;
  @HasOne(() => Avatar) avatar!: One<Avatar | null>;
}

class Avatar extends Domain {
  @Property() url!: string;
  @Property() round: boolean = false;
  @BelongsTo(() => Profile) profile!: One<Profile>;
}

class OrderCommand extends Command {
  @Property() album!: Album;
  @Property() tags: Tag[] = [];
}

const withSongs = async (...titles: string[]) =>
  (await Album.get((await savedAlbum({ songs: titles.map((title, track) => ({ title, track })) })).id))!;
const storedTitles = async ({ id }: Album) => titlesOf((await Album.get(id))!.songs);

describeEachDatabase('binding associations', (databases) => {
  storeForSuite(databases, [...MUSIC, Profile]);

  it('binds a to-one by id, in either spelling, and never edits that row', async () => {
    const artist = await savedArtist('Untouched');

    for (const params of [
      { artist: `${artist.id}` },
      { 'artist.id': `${artist.id}`, 'artist.name': 'Renamed' },
      { artist: { id: artist.id } },
    ]) {
      const album = Album.bind({ title: JSON.stringify(params), ...params });
      expect(album.artist.id).toBe(artist.id);
      await album.save(strictly);
    }
    expect(await Artist.get(artist.id)).toMatchObject({ name: 'Untouched', version: 0 });
  });

  it('reports a missing or malformed row, keeps the old one, and blocks the save until it is mended', async () => {
    const album = await savedAlbum();
    const { id } = album.artist;

    for (const [artist, code] of [
      ['999999', 'notFound'],
      ['1abc', 'typeMismatch'],
      ['99999999999', 'notFound'],
      ['99999999999999999999', 'typeMismatch'],
      [['1', '2'], 'typeMismatch'],
    ]) {
      expect(await album.bind({ artist }).save()).toBeNull();
      expect([codesOf(album), album.artist.id]).toEqual([[`artist:${code}`], id]);
    }
    album.artist.set(await savedArtist());
    await album.save(strictly);
  });

  it.each(['', 'null', null])('clears a to-one for %j', async (id) => {
    const album = await savedAlbum({ label: await Label.create({ name: 'L' }).save() });
    await album.bind({ label: { id } }).save(strictly);
    expect((await Album.get(album.id))!.label.id).toBeNull();
  });

  it('never binds the id, the version, a timestamp or an unbindable field', async () => {
    const album = Album.bind({ id: 5, version: 3, dateCreated: '2001-01-01', featured: 'on' });
    expect(album).toEqual({ year: 2000, featured: false });
  });

  it('creates owned children with their back reference', async () => {
    const { id } = await savedArtist();
    const album = Album.bind({
      title: 'New',
      artist: id,
      'songs[0].title': 'A',
      'songs[1].title': 'B',
      'songs[1].track': 'x',
    });

    expect(await album.save()).toBeNull();
    expect(codesOf(album)).toEqual(['songs[1].track:typeMismatch']);
    await album.bind({ 'songs[1].track': '2' }).save(strictly);
    expect(await storedTitles(album)).toEqual(['A', 'B']);
  });

  it('edits its own children by position or id, adds the rest, and removes none', async () => {
    const album = await withSongs('A', 'B', 'C');
    await album.bind({ 'songs[1].title': 'B2' }).save(strictly);

    const [, , c] = await album.songs;
    await album
      .bind({
        songs: [
          { title: 'D', track: 9 },
          { id: c.id, title: 'C2' },
        ],
      })
      .save(strictly);
    expect(await storedTitles(album)).toEqual(['A', 'B2', 'C2', 'D']);
  });

  it('edits the child at the index that was sent, though the gaps of the list were closed', async () => {
    const album = await withSongs('A', 'B');
    const songs = Object.defineProperty([{ title: 'B2' }], Symbol.for('sangreal.indexes'), { value: [1] });

    await album.bind({ songs }).save(strictly);
    expect(await storedTitles(album)).toEqual(['A', 'B2']);
  });

  it("neither edits nor adopts another owner's child, nor gives one away", async () => {
    const [mine, theirs] = [await withSongs('Mine'), await withSongs('Theirs')];
    const [{ id }] = await theirs.songs;

    for (const songs of [[{ id, title: 'Hacked' }], [(await mine.songs)[0].id, id]]) {
      expect(await mine.bind({ songs }).save()).toBeNull();
      expect(codesOf(mine)).toEqual(['songs:notFound']);
    }
    await mine.bind({ 'songs[0].title': 'Edited', 'songs[0].album.id': theirs.id }).save(strictly);

    expect([await storedTitles(mine), await storedTitles(theirs)]).toEqual([['Edited'], ['Theirs']]);
    expect(await mine.bind({ _songs: '' }).save()).toBeNull();
    expect([codesOf(mine), await Song.where({ album: mine }).count()]).toEqual([['songs:orphan'], 1]);
  });

  it('chooses the rows of a many-to-many, and never edits them', async () => {
    const [a, b] = [await Tag.create({ name: 'a' }).save(strictly), await Tag.create({ name: 'b' }).save(strictly)];
    const { id } = await savedAlbum();
    const bound = async (params: object) => {
      await (await Album.get(id))!.bind(params).save(strictly);
      return namesOf((await Album.get(id))!.tags);
    };

    expect(await bound({ tags: [`${a.id}`, `${b.id}`] })).toEqual(['a', 'b']);
    expect(await bound({ title: 'No tags named' })).toEqual(['a', 'b']);
    expect(await bound({ tags: `${b.id}` })).toEqual(['b']);
    expect(await bound({ tags: [{ id: a.id, name: 'Renamed' }] })).toEqual(['a']);
    await expect(bound({ tags: [a.id, 999999] })).rejects.toThrow('does not exist');
    expect(await bound({ _tags: '' })).toEqual([]);
    expect(await namesOf(Album.bind({ tags: b.id }).tags)).toEqual(['b']);
  });

  it('obeys include and exclude inside an association', async () => {
    const album = await withSongs('A');
    await album
      .bind({ 'songs[0].title': 'B', 'songs[0].track': '7', artist: '' }, { include: ['songs.title'] })
      .save(strictly);
    expect((await (await Album.get(album.id))!.songs)[0]).toMatchObject({ title: 'B', track: 0 });
  });

  it('binds plain values and a @HasOne', async () => {
    const empty = await Profile.bind({ avatar: { url: '', _round: '' } }).save(strictly);
    expect(await empty.avatar).toBeNull();

    const { id } = await Profile.bind({
      nicknames: [' Bo ', ''],
      scores: { chess: '3', 'a.b': '1', go: '4' },
      'avatar.url': 'a.png',
    }).save(strictly);
    await (await Profile.get(id))!.bind({ 'scores[go]': '', 'avatar.url': 'b.png' }).save(strictly);

    const profile = (await Profile.get(id))!;
    expect([await profile.nicknames, Object.fromEntries(await profile.scores)]).toEqual([
      ['Bo'],
      { chess: 3, 'a.b': 1 },
    ]);
    expect(await profile.avatar).toMatchObject({ url: 'b.png', version: 1 });
    expect(codesOf(profile.bind({ scores: { chess: 'x' } }))).toEqual(['scores:typeMismatch']);
  });

  it("loads the rows that a command's fields name", async () => {
    const album = await savedAlbum({ tags: [{ name: 'sale' }] });
    const order = OrderCommand.bind({ 'album.id': album.id, 'album.title': 'Renamed', tags: (await album.tags)[0].id });

    expect(await order.validate()).toBe(true);
    expect([order.album.title, order.tags[0].name]).toEqual(['Blue', 'sale']);

    const wrong = OrderCommand.bind({ album: '999999' });
    await wrong.validate();
    expect(codesOf(wrong)).toEqual(['album:notFound']);
  });
});
