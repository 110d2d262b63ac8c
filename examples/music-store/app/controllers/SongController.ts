import { Controller } from 'sangreal';
import { Song } from '../domain/Song';

export class SongController extends Controller {
  static scaffold = Song;
}
