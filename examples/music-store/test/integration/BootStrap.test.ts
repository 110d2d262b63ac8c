import { integrationTest } from 'sangreal/testing';
import { BootStrap } from '../../app/conf/BootStrap';
import { Artist } from '../../app/domain/Artist';
import { User } from '../../app/domain/User';

describe('BootStrap', () => {
  const { inject } = integrationTest();

  it('fills an empty store, and makes no account outside development', async () => {
    expect([await Artist.count(), await User.count()]).toEqual([9, 0]);
  });

  it('leaves a store that has artists as it is', async () => {
    await (await Artist.findByName('Semaphore Wolves'))?.delete();
    await inject(new BootStrap()).init();

    expect(await Artist.count()).toBe(8);
  });
});
