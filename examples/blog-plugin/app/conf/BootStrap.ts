import { Post } from '../domain/Post';

/** Runs only when the plugin runs alone. */
export class BootStrap {
  async init(): Promise<void> {
    if ((await Post.count()) > 0) return;

    const post = Post.create({ title: 'Hello', slug: 'hello', body: 'A first post.', published: new Date() });
    await post.save({ failOnError: true });
  }
}
