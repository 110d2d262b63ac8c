import path from 'node:path';
import { createApplication } from 'sangreal';
import { Post } from '../../app/domain/Post';

const application = createApplication({
  root: path.resolve(__dirname, '../..'),
  environment: 'test',
  bootstrap: false,
});

beforeAll(() => application.start());
afterAll(() => application.stop());

describe('Post', () => {
  it('is visible once it is published, the newest first', async () => {
    const times = {
      older: new Date('2020-01-01'),
      newer: new Date('2021-01-01'),
      future: new Date('2999-01-01'),
      draft: null,
    };
    for (const [slug, published] of Object.entries(times)) {
      await Post.create({ title: slug, slug, body: 'Text', published }).save({ failOnError: true });
    }

    expect((await Post.visible().list()).map(({ slug }) => slug)).toEqual(['newer', 'older']);
  });

  it('needs a slug that fits in a URL', async () => {
    const post = Post.create({ title: 'A', slug: 'a b', body: 'Text' });

    expect(await post.save()).toBeNull();
    expect(post.errors.getFieldError('slug')?.code).toBe('matches.invalid');
  });
});
