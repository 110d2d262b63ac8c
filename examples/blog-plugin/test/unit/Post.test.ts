import { loadFixture, testFor } from 'sangreal/testing';
import { Post } from '../../app/domain/Post';

describe('Post', () => {
  const { validate } = testFor(Post);

  it('is visible once it is published, the newest first', async () => {
    await loadFixture('posts');
    expect(await Post.visible().list()).toMatchObject([{ slug: 'newer' }, { slug: 'older' }]);
  });

  it('needs a slug that fits in a URL', async () => {
    expect(await validate({ slug: 'a b' })).toFailConstraint('slug', 'matches');
  });
});
