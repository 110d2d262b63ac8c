import { html, TagLib } from 'sangreal';
import { Post } from '../domain/Post';

export class BlogTagLib extends TagLib {
  static namespace = 'blog';

  /** Links to the newest posts. */
  async latest({ max = 3 }: { max?: number | string }) {
    const posts = await Post.visible().list({ max });
    const links = posts.map(({ slug, title }) => this.g.link({ mapping: 'blogPost', params: { slug } }, title));
    return html`<ul class="links">${links.map((link) => html`<li>${link}</li>`)}</ul>`;
  }
}
