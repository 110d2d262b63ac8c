import { loadFixture, testFor } from 'sangreal/testing';
import { Album } from '../../app/domain/Album';
import { LibraryItem } from '../../app/domain/LibraryItem';
import { User } from '../../app/domain/User';
import { ChartJob } from '../../app/jobs/ChartJob';
import { ChartService } from '../../app/services/ChartService';
import { PurchaseService } from '../../app/services/PurchaseService';
import shop from '../fixtures/shop';

describe('PurchaseService', () => {
  const subject = testFor(PurchaseService);

  async function buy(...albums: Album[]) {
    const { ann } = await loadFixture(shop);
    const albumIds = albums.map((album) => album.id);
    return subject.service.buy(ann.id, { albumIds, billedTo: 'Ann', total: Album.priceOf(albums) });
  }

  const account = async () => ({ credit: (await User.first())?.credit.toFixed(2), albums: await LibraryItem.count() });

  it('charges once for an album that is ordered twice at the same moment', async () => {
    const { tides } = await loadFixture(shop);
    const results = await Promise.allSettled([buy(tides), buy(tides)]);

    expect(results).toMatchObject([{ status: 'fulfilled' }, { reason: { reason: 'owned' } }]);
    expect(await account()).toEqual({ credit: '7.50', albums: 1 });
  });

  it('refuses an order beyond the credit, and one whose price has changed', async () => {
    const { tides, waves } = await loadFixture(shop);
    await expect(buy(tides, waves)).rejects.toMatchObject({ reason: 'credit' });

    await Album.where({ slug: 'tides' }).updateAll((album) => ({ price: album.price.plus(1) }));
    await expect(buy(tides)).rejects.toMatchObject({ reason: 'changed' });
    expect(await account()).toEqual({ credit: '15.00', albums: 0 });
  });

  it('takes no money when the purchase cannot be saved', async () => {
    const { ann, tides } = await loadFixture(shop);
    const order = { albumIds: [tides.id], billedTo: '', total: tides.price };

    await expect(subject.service.buy(ann.id, order)).rejects.toThrow('billedTo');
    expect(await account()).toEqual({ credit: '15.00', albums: 0 });
  });

  it('puts an album at the top of the chart, for thirty days', async () => {
    const chart = subject.bean(ChartService);
    await buy((await loadFixture(shop)).waves);

    await ChartJob.runNow();
    expect(await chart.top().list()).toMatchObject([{ title: 'Waves', recentSales: 1 }, { title: 'Tides' }]);

    await chart.recount(new Date(Date.now() + 31 * 24 * 60 * 60 * 1000));
    expect(await chart.top().list()).toMatchObject([{ title: 'Tides' }, { title: 'Waves', recentSales: 0 }]);
  });
});
