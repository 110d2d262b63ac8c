import { testFor } from 'sangreal/testing';
import { Song } from '../../app/domain/Song';

describe('Song', () => {
  const { validate } = testFor(Song);

  it('needs an album, a track and a length', async () => {
    const song = await validate({ title: 'Silence', track: 0, seconds: 0 });

    expect(song).toFailConstraint('album', 'nullable');
    expect(song).toFailConstraint('track', 'min');
    expect(song).toFailConstraint('seconds', 'min');
  });
});
