import { CacheEvict } from 'sangreal/cache';
import { Album } from '../domain/Album';
import { LibraryItem } from '../domain/LibraryItem';

const THIRTY_DAYS = 30 * 24 * 60 * 60 * 1000;

export class ChartService {
  /** A query that has not run yet, so a page that has the chart in its cache never runs it. */
  top() {
    return Album.inGenre().sort('recentSales', 'desc').sort('title').max(5);
  }

  /** Counts each album's sales of the last thirty days. */
  @CacheEvict('chart')
  async recount(now = new Date()): Promise<void> {
    const since = new Date(now.getTime() - THIRTY_DAYS);
    const rows = await LibraryItem.executeQuery<[number, number]>(
      'select i.album.id, count(i) from LibraryItem i where i.purchase.dateCreated > :since group by i.album.id',
      { since },
    );
    const sales = new Map(rows);

    for await (const album of Album.inGenre()) {
      album.recentSales = sales.get(album.id) ?? 0;
      if (album.isDirty()) await album.save({ failOnError: true });
    }
  }
}
