import { withTransaction } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import fc from 'fast-check';
import { Album, Label, MUSIC, savedArtist, Tag } from '../support/music';
import { storeForSuite, strictly } from '../support/store';

const ACTIONS = [
  'tag',
  'untag',
  'tagInverse',
  'untagInverse',
  'setTags',
  'sign',
  'drop',
  'setLabel',
  'setAlbums',
  'read',
] as const;

const step = fc.record({
  action: fc.constantFrom(...ACTIONS),
  a: fc.nat(2),
  b: fc.nat(2),
  saves: fc.boolean(),
  rollsBackFirst: fc.boolean(),
});

const ids = (objects: { id: number }[]) => objects.map(({ id }) => id).sort((a, b) => a - b);

describeEachDatabase('associations that both classes declare', (databases) => {
  const store = storeForSuite(databases, MUSIC);

  it('agree with plain arrays, in memory and in the database, whichever side changes', async () => {
    const run = async (steps: (typeof step extends fc.Arbitrary<infer Step> ? Step : never)[]) => {
      const artist = await savedArtist();
      const three = <T>(make: (name: string) => Promise<T>) => Promise.all(['a', 'b', 'c'].map(make));
      const albums = await three((title) => Album.create({ title, artist }).save(strictly));
      const tags = await three((name) => Tag.create({ name }).save(strictly));
      const labels = await three((name) => Label.create({ name }).save(strictly));

      const tagged = albums.map(() => new Set<Tag>());
      const signed: (Label | null)[] = [null, null, null];

      const check = async (current: <T extends Album | Tag | Label>(object: T) => Promise<T>) => {
        for (const index of [0, 1, 2]) {
          const [album, tag, label] = [
            await current(albums[index]),
            await current(tags[index]),
            await current(labels[index]),
          ];

          expect([ids(await album.tags), ids(await tag.albums), album.label.id, ids(await label.albums)]).toEqual([
            ids([...tagged[index]]),
            ids(albums.filter((_, other) => tagged[other].has(tags[index]))),
            signed[index]?.id ?? null,
            ids(albums.filter((_, other) => signed[other] === labels[index])),
          ]);
        }
      };
      const saveAll = async () => {
        for (const object of [...labels, ...tags, ...albums]) await object.save(strictly);
      };

      for (const { action, a, b, saves, rollsBackFirst } of steps) {
        const [album, tag, label] = [albums[a], tags[b], labels[b]];

        const changed = await {
          tag: () => (album.tags.add(tag), tagged[a].add(tag), album),
          untag: () => (album.tags.remove(tag), tagged[a].delete(tag), album),
          tagInverse: () => (tag.albums.add(album), tagged[a].add(tag), tag),
          untagInverse: () => (tag.albums.remove(album), tagged[a].delete(tag), tag),
          setTags: () => (album.tags.set([tag]), (tagged[a] = new Set([tag])), album),
          sign: () => (label.albums.add(album), (signed[a] = label), label),
          drop: () => (label.albums.remove(album), signed[a] === label && (signed[a] = null), label),
          setLabel: () => (album.label.set(label), (signed[a] = label), album),
          async setAlbums() {
            await saveAll();
            label.albums.set([album]);
            signed.forEach((other, index) => (signed[index] = index === a ? label : other === label ? null : other));
            return label.save(strictly);
          },
          read: async () => (await saveAll(), await check(async (object) => object), album),
        }[action]();

        if (!saves) continue;
        if (rollsBackFirst) {
          await withTransaction(async (status) => (await changed.save(strictly), status.setRollbackOnly()));
          for (const object of [...albums, ...tags, ...labels]) object.attach();
        }
        await changed.save(strictly);
      }

      await saveAll();
      await check(async (object) => object);
      await store().unit(() => check((object) => (object.constructor as any).get(object.id)));
    };

    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 5, maxLength: 12 }), (steps) => store().unit(() => run(steps))),
      { seed: 11, numRuns: databases.kind === 'sqlite' ? 150 : 8 },
    );
  });
});
