import { Album } from '../../domain/Album';
import { AdminController } from './AdminController';

export class AlbumController extends AdminController {
  static scaffold = Album;
}
