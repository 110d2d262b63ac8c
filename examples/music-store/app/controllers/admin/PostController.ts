import { Post } from 'sangreal-blog';
import { AdminController } from './AdminController';

export class PostController extends AdminController {
  static scaffold = Post;
}
