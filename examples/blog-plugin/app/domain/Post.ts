import { Domain, Property } from 'sangreal';

export class Post extends Domain {
  @Property({ maxSize: 120 }) title!: string;
  @Property({ maxSize: 120, unique: true, matches: /[a-z0-9]+(-[a-z0-9]+)*/ }) slug!: string;
  @Property({ type: 'text' }) body!: string;
  /** Null for a draft. */
  @Property() published!: Date | null;

  // The host may have a table called `post` already.
  static mapping = { table: 'blog_post', sort: { published: 'desc' } };

  /** The posts that readers may see. */
  static visible() {
    return Post.where((post) => post.published.lte(new Date()));
  }

  get paragraphs(): string[] {
    return this.body.split(/\n\s*\n/);
  }
}
