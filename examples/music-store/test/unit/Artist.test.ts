import { loadFixture, testFor } from 'sangreal/testing';
import { Album } from '../../app/domain/Album';
import { Artist } from '../../app/domain/Artist';
import { Song } from '../../app/domain/Song';
import oneAlbum from '../fixtures/album';

describe('Artist', () => {
  const { validate } = testFor(Artist, { fixtures: [oneAlbum] });

  it('needs a name of its own, and nothing else', async () => {
    expect(await validate({ name: 'The Paper Boats' })).toFailConstraint('name', 'unique');
    expect(await validate({ name: 'Salt Flats' })).not.toFailConstraint();
  });

  it('takes its albums and their songs with it', async () => {
    const { artist } = await loadFixture(oneAlbum);
    await artist.delete();

    expect([await Album.count(), await Song.count()]).toEqual([0, 0]);
  });
});
