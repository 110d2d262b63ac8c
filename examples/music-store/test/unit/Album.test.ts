import { loadFixture, testFor } from 'sangreal/testing';
import { Album } from '../../app/domain/Album';
import shop from '../fixtures/shop';

describe('Album', () => {
  const { validate } = testFor(Album);

  it('needs a slug that is its own, and fits in a URL', async () => {
    await loadFixture(shop);

    expect(await validate({ slug: 'tides' })).toFailConstraint('slug', 'unique');
    expect(await validate({ slug: 'High Tides' })).toFailConstraint('slug', 'matches');
    expect(await validate({ slug: 'high-tides' })).not.toFailConstraint('slug');
  });
});
