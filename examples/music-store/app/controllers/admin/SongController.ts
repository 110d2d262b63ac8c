import { Song } from '../../domain/Song';
import { AdminController } from './AdminController';

export class SongController extends AdminController {
  static scaffold = Song;
}
