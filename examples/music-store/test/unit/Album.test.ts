import { loadFixture, mockDomain, testFor } from 'sangreal/testing';
import { Album } from '../../app/domain/Album';
import { Artist } from '../../app/domain/Artist';
import oneAlbum from '../fixtures/album';

describe('Album', () => {
  const { validate } = testFor(Album);

  it.each(['title', 'year', 'genre', 'price', 'artist'])('requires %s', async (field) => {
    expect(await validate({})).toFailConstraint(field, 'nullable');
  });

  it('refuses an unlikely year, and a price below nothing', async () => {
    const album = await validate({ year: 1899, price: '-1' });

    expect(album).toFailConstraint('year', 'range');
    expect(album).toFailConstraint('price', 'min');
  });

  it("may share its title only with another artist's album", async () => {
    const { artist } = await loadFixture(oneAlbum);
    const [other] = await mockDomain(Artist, [{ name: 'Salt Flats' }]);

    expect(await validate({ title: 'Tides', artist })).toFailConstraint('title', 'unique');
    expect(await validate({ title: 'Tides', artist: other })).not.toFailConstraint('title');
  });

  it('gives its songs in the order of their tracks', async () => {
    const { album } = await loadFixture(oneAlbum);
    const stored = await Album.get(album.id);

    expect(await stored?.songs).toMatchObject([{ title: 'Flow' }, { title: 'Ebb' }]);
  });
});
