import { Command, Controller, Property } from 'sangreal';
import { albumJson } from '../../src/album-json';
import { Album, GENRES, type Genre } from '../domain/Album';

export class AlbumQueryCommand extends Command {
  @Property({ type: 'string', inList: GENRES }) genre?: Genre;
  @Property({ range: [1, 100] }) max: number = 25;
  @Property({ min: 0 }) offset: number = 0;
}

export class AlbumApiController extends Controller {
  static responseFormats = ['json'];

  async index(query: AlbumQueryCommand) {
    if (query.hasErrors()) return this.respond(query);

    const albums = await Album.inGenre(query.genre).page({ max: query.max, offset: query.offset });
    this.response.setHeader('X-Total-Count', String(albums.totalCount));
    return this.respond(await Promise.all(albums.map(albumJson)));
  }

  async show(id: string) {
    const album = await Album.findBySlug(id);
    return this.respond(album && (await albumJson(album)));
  }
}
