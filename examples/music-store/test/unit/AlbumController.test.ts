import { loadFixture, testFor } from 'sangreal/testing';
import { AlbumController } from '../../app/controllers/AlbumController';
import oneAlbum from '../fixtures/album';

describe('AlbumController', () => {
  const { call, request, response } = testFor(AlbumController);

  it('shows an album with its artist and songs', async () => {
    const { album } = await loadFixture(oneAlbum);
    await call('show', { id: album.id });

    expect(response).toHaveContent(/The Paper Boats.*Flow.*Ebb/);
  });

  it('tells a JSON client what is wrong', async () => {
    const { artist } = await loadFixture(oneAlbum);
    request.json = { title: 'Waves', year: 2021, genre: 'Polka', price: '5.00', artist: { id: artist.id } };
    await call('save');

    expect(response).toHaveStatus(422);
    expect(response.json).toMatchObject({ errors: [{ field: 'genre', code: 'not.inList' }] });
  });
});
