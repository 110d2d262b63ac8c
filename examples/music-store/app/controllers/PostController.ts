import { Controller } from 'sangreal';
import { Post } from 'sangreal-blog';

/** Edits the posts that the blog plugin shows. */
export class PostController extends Controller {
  static scaffold = Post;
}
