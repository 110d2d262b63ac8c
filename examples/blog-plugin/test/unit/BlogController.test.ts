import { applyTemplate, assertUrlMapping, mockConfig, testFor } from 'sangreal/testing';
import { BlogController } from '../../app/controllers/BlogController';

describe('BlogController', () => {
  const subject = testFor(BlogController, { fixtures: ['posts'] });

  it('lists as many posts as its setting allows', async () => {
    mockConfig({ blog: { pageSize: 1 } });
    await subject.call('index', { offset: 1 });

    expect(subject.model).toMatchObject({ posts: [{ slug: 'older' }], total: 2 });
  });

  it.each(['draft', 'future', 'none'])('does not show the post %s', async (slug) => {
    await subject.call('show', { slug });
    expect(subject.response).toHaveStatus(404);
  });

  it('has a readable URL for each post, which its tag links to', async () => {
    assertUrlMapping('/blog/newer', { controller: 'blog', action: 'show', params: { slug: 'newer' } });
    expect(await applyTemplate('<blog:latest max="1" />')).toContain('<li><a href="/blog/newer">Newer</a></li></ul>');
  });
});
