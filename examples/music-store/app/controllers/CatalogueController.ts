import { Controller, Inject } from 'sangreal';
import type { SecurityService } from 'sangreal/security';
import { coverArt } from '../../src/cover-art';
import { preferencesOf } from '../../src/preferences';
import { Album, GENRES, type Genre } from '../domain/Album';
import { Artist } from '../domain/Artist';
import { LibraryItem } from '../domain/LibraryItem';
import type { ChartService } from '../services/ChartService';

export class CatalogueController extends Controller {
  @Inject() chartService!: ChartService;
  @Inject() securityService!: SecurityService;

  async home() {
    return { newest: await Album.list({ max: 6 }), chart: this.chartService.top() };
  }

  async albums(genre?: Genre, offset = 0) {
    const max = await preferencesOf(await this.securityService.getCurrentUser()).get('pageSize');
    const albums = await Album.inGenre(genre).page({ max, offset: Math.max(offset, 0) });
    return { albums, max, genre, genres: GENRES };
  }

  async album(slug: string) {
    const album = await Album.findBySlug(slug);
    if (!album) return this.notFound();

    const user = await this.securityService.getCurrentUser();
    const owned = user !== null && (await LibraryItem.of(user).where({ album }).exists());
    const similar = await Album.inGenre(album.genre).findAllBySlugNotEqual(slug, { max: 6 });
    return { album, artist: await album.artist, owned, similar };
  }

  async artists() {
    return { artists: await Artist.list() };
  }

  async artist(slug: string) {
    const artist = await Artist.findBySlug(slug);
    return artist ? { artist } : this.notFound();
  }

  cover(slug: string) {
    this.response.setHeader('Cache-Control', 'public, max-age=86400');
    return this.render({ text: coverArt(slug), contentType: 'image/svg+xml' });
  }
}
