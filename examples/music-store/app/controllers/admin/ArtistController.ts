import { Artist } from '../../domain/Artist';
import { AdminController } from './AdminController';

export class ArtistController extends AdminController {
  static scaffold = Artist;
}
