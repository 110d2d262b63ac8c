import { Domain, HasMany, Reference, type Many, type One } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Property } from '@sangreal/validation';
import { Album, MUSIC, namesOf, savedAlbum, Tag, titlesOf } from '../support/music';
import { codesOf, storeForSuite, strictly } from '../support/store';

class Address extends Domain {
  @Property() city!: string;
}

class Parcel extends Domain {
  @Reference(() => Address, { cascade: 'all' }) address!: One<Address>;
  @HasMany(() => Tag) tags!: Many<Tag>;
}

const savedTag = (name: string) => Tag.create({ name }).save(strictly);
const again = async <T extends Domain>(object: T): Promise<T> => (object.constructor as any).get(object.id);

describeEachDatabase('a binding that waits for rows', (databases) => {
  storeForSuite(databases, [...MUSIC, Parcel]);

  it('comes before what the program adds or removes afterwards', async () => {
    const [a, b, c] = [await savedTag('a'), await savedTag('b'), await savedTag('c')];
    const album = await again(await savedAlbum());

    album.bind({ tags: [a.id, b.id], 'songs[0].title': 'Bound' });
    album.tags.add(c);
    album.tags.remove(a);
    album.songs.add({ title: 'Added', track: 2 });
    await album.save(strictly);

    const stored = await again(album);
    expect(await namesOf(stored.tags)).toEqual(['b', 'c']);
    expect(await titlesOf(stored.songs)).toEqual(['Bound', 'Added']);
  });

  it('gives way to what the program sets afterwards', async () => {
    const [a, b] = [await savedTag('a'), await savedTag('b')];
    const depot = await Address.create({ city: 'Depot' }).save(strictly);
    const parcel = await again(await Parcel.create({ address: { city: 'Home' } }).save(strictly));

    parcel.bind({ tags: a.id, 'address.city': 'Bound' });
    parcel.tags.set([b]);
    parcel.address.set(depot);
    await parcel.save(strictly);

    expect([await namesOf((await again(parcel)).tags), (await again(depot)).city]).toEqual([['b'], 'Depot']);
  });

  it('counts as a change, which refresh drops and merge keeps', async () => {
    const { id } = await savedTag('a');
    const album = await again(await savedAlbum());

    expect(album.bind({ tags: id }).isDirty('tags')).toBe(true);
    expect((await album.refresh()).isDirty()).toBe(false);
    expect(await (await again(await album.save(strictly))).tags).toEqual([]);

    await album.bind({ tags: id }).merge(strictly);
    expect(await namesOf((await again(album)).tags)).toEqual(['a']);
  });

  it('is merged with its edits of owned members, or leaves their errors on the merged object', async () => {
    const { id } = await savedAlbum({ songs: [{ title: 'A' }] });
    const merge = async (title: string) => {
      const album = (await Album.get(id))!.bind({ 'songs[0].title': title });
      await album.merge();
      return [codesOf(album), await titlesOf((await again(album)).songs)];
    };

    expect(await merge('B')).toEqual([[], ['B']]);
    expect(await merge('')).toEqual([['songs[0].title:blank'], ['B']]);
  });

  it('keeps merge from saving the rest when a value was refused', async () => {
    const album = await again(await savedAlbum());

    expect(await album.bind({ title: 'Merged', year: 'soon' }).merge()).toBeNull();
    expect([codesOf(album), (await again(album)).title]).toEqual([['year:typeMismatch'], 'Blue']);
  });

  it('reports a missing row however often it is bound', async () => {
    const album = await savedAlbum();

    expect(await album.bind({ label: 999_999 }).bind({ label: 999_999 }).save()).toBeNull();
    expect([codesOf(album), (await Album.get(album.id))!.label.id]).toEqual([['label:notFound'], null]);
  });
});
