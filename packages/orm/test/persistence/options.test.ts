import { BelongsTo, describeDomain, Domain, HasMany, Reference, type Many, type One } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Property } from '@sangreal/validation';
import { storeForSuite, strictly } from '../support/store';

abstract class Named extends Domain {
  static mapping = { mappedSuperclass: true };
  @Property({ minSize: 2 }) name!: string;
}

class Crest extends Named {}

class Team extends Named {
  @Reference(() => Crest, { cascade: 'delete' }) crest!: One<Crest | null>;
  @HasMany(() => Player) players!: Many<Player>;
}

class Player extends Named {
  @BelongsTo(() => Team) team!: One<Team>;
}

describeEachDatabase('options', (databases) => {
  const store = storeForSuite(databases, [Named, Team]);

  it('a mapped superclass lends its properties to tables of their own', () => {
    expect([Team, Player].map((type) => describeDomain(type).table)).toEqual(['team', 'player']);
    expect(() => describeDomain(Named)).toThrow('It only lends its properties');
  });

  it('deepValidate: false skips the constraints of owned objects', async () => {
    const team = Team.create({ name: 'Reds', players: [{ name: 'x' }] });

    expect(await team.save()).toBeNull();
    expect(await team.save({ deepValidate: false })).toBe(team);
    expect(await Player.where({ team }).count()).toBe(1);
  });

  it("cascade: 'delete' deletes the target, but does not save it", async () => {
    const crest = Crest.create({ name: 'Lion' });
    const team = Team.create({ name: 'Blues', crest });
    await expect(team.save()).rejects.toMatchObject({ code: 'E_UNSAVED_REFERENCE' });

    await crest.save(strictly);
    await (await team.save(strictly)).delete();
    expect(await Crest.count()).toBe(0);
  });

  it('a session flushes when it is asked to', async () => {
    const { id } = await Team.create({ name: 'Greens' }).save(strictly);
    await Team.withSession(async (session) => {
      (await Team.get(id))!.name = 'Flushed';
      await session.flush();
    });
    expect((await Team.get(id))!.name).toBe('Flushed');
  });

  it('a listener hears the ids of what a bulk delete takes along', async () => {
    const team = await Team.create({ name: 'Golds', players: [{ name: 'Bo' }] }).save(strictly);
    const [{ id }] = await team.players;
    const afterDeleteAll = jest.fn();

    const stop = store().orm.events.addListener(Player, { afterDeleteAll });
    await Team.where({ name: 'Golds' }).deleteAll().finally(stop);
    expect(afterDeleteAll.mock.calls).toEqual([[Player, [id]]]);
  });
});
