import { integrationTest } from 'sangreal/testing';
import { BootStrap } from '../../app/conf/BootStrap';
import { Artist } from '../../app/domain/Artist';
import { Song } from '../../app/domain/Song';

describe('BootStrap', () => {
  integrationTest();

  it('leaves a store that has artists as it is', async () => {
    await (await Artist.findByName('Semaphore Wolves'))?.delete();
    await new BootStrap().init();

    expect(await Artist.count()).toBe(2);
  });

  it('fills an empty store', async () => {
    expect([await Artist.count(), await Song.count()]).toEqual([3, 15]);
  });
});
