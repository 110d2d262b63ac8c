import { Controller } from 'sangreal';
import { Album } from '../domain/Album';
import { Artist } from '../domain/Artist';
import { Song } from '../domain/Song';

export class SearchController extends Controller {
  async index(q = '') {
    return { q, ...(await this.find(q, 20)) };
  }

  /** What drops down under the search box as the visitor types. */
  async suggest(q = '') {
    if (!q) return this.render('');
    return this.render({ template: 'results', model: await this.find(q, 4) });
  }

  private async find(q: string, max: number) {
    return {
      artists: (await Artist.search(q, { max })).results,
      albums: (await Album.search(q, { max })).results,
      songs: (await Song.search(q, { max })).results,
    };
  }
}
