import { Controller, Inject, type Config } from 'sangreal';
import { Post } from '../domain/Post';

export class BlogController extends Controller {
  @Inject() config!: Config;

  async index(offset?: number) {
    const { blog } = this.config;
    const visible = Post.visible();
    const posts = await visible.list({ max: blog.pageSize, offset: Math.max(offset ?? 0, 0) });
    return { settings: blog, posts, total: await visible.count() };
  }

  async show(slug: string) {
    const [post] = await Post.visible().where({ slug }).list({ max: 1 });
    return post ? { settings: this.config.blog, post } : this.notFound();
  }
}
