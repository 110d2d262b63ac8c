import { BelongsTo, Domain, Embedded, HasMany, HasOne, ManyToMany, Reference } from '@sangreal/orm';
import type { Many, ManyMap, Mapping, One } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Decimal, Property } from '@sangreal/validation';
import { codesOf, storeForSuite, strictly } from '../support/store';

class Size {
  @Property() width!: number;
  @Property({ formula: 'size_width * 2' }) double!: number;
}

class Site extends Domain {
  @HasMany(() => Block, { list: true, cascade: 'all-delete-orphan' }) blocks!: Many<Block>;
  @HasMany(() => Slot) slots!: ManyMap<Slot>;
  @HasMany(() => Topic, { cascade: 'all-delete-orphan' }) topics!: Many<Topic>;
  @HasMany('decimal') prices!: Many<Decimal>;
  @HasMany('json', { list: true }) widgets!: Many<any>;
}

class Slot extends Domain {
  @Reference(() => Site) site!: One<Site | null>;
}

class Topic extends Domain {
  static mapping = { sort: 'name' };
  @Property() name!: string;
}

abstract class Block extends Domain {
  static mapping: Mapping = { cache: true };
  @Property() title!: string;
  @Property() weight: number = 1;
  @BelongsTo(() => Site) site!: One<Site>;
}

class Text extends Block {
  @ManyToMany(() => Topic) topics!: Many<Topic>;
  @HasOne(() => Footnote) footnote!: One<Footnote | null>;
}

class Footnote extends Domain {
  @BelongsTo(() => Text) text!: One<Text>;
}

class Gallery extends Block {
  @Embedded(() => Size) size!: Size;
  @HasMany(() => Picture, { list: true, cascade: 'all-delete-orphan' }) pictures!: Many<Picture>;
}

class Slideshow extends Gallery {
  @Property() seconds: number = 5;
}

class Picture extends Domain {
  static mapping = { id: { composite: ['gallery', 'file'] } };
  @BelongsTo(() => Gallery) gallery!: One<Gallery>;
  @Property() file!: string;
  @Property() caption?: string;
}

const savedSite = () =>
  Site.create({
    blocks: [
      Text.create({ title: 'text', topics: [{ name: 'shared' }], footnote: {} }),
      Gallery.create({ title: 'gallery', size: { width: 2 } as Size, pictures: [{ file: 'a' }, { file: 'b' }] }),
      Slideshow.create({ title: 'slides', size: { width: 3 } as Size, pictures: [{ file: 'a' }] }),
    ],
  }).save(strictly);
const again = async ({ id }: Site) => (await Site.get(id))!;
const counts = () => Promise.all([Block, Picture, Footnote].map((type) => type.count()));

describeEachDatabase('features in combination', (databases) => {
  describe.each([true, false])('with tablePerHierarchy: %s', (tablePerHierarchy) => {
    const domain = [Site, Block, Text, Gallery, Slideshow];
    storeForSuite(databases, domain, { dataSource: { mapping: { tablePerHierarchy } } });
    afterEach(() => Site.where().deleteAll());

    it('reorders a list of subclasses, and deletes its orphans with all that they own', async () => {
      const site = await again(await savedSite());
      const [, gallery, slides] = (await site.blocks) as Gallery[];
      const [, b] = await gallery.pictures;

      site.blocks.set([slides, gallery]);
      gallery.pictures.set([{ file: 'c' }, b, { file: 'a', caption: 'new' }]);
      await site.save(strictly);

      const blocks = (await (await again(site)).blocks) as Gallery[];
      expect(blocks).toMatchObject([{ seconds: 5, size: { double: 6 } }, { size: { double: 4 } }]);
      expect(await blocks[1].pictures).toMatchObject([{ file: 'c' }, { file: 'b' }, { caption: 'new' }]);
      expect(await counts()).toEqual([2, 4, 0]);
    });

    it('binds into the subclasses and composite ids that it owns', async () => {
      const site = await again(await savedSite());
      const params = { 'blocks[2].size.width': '9', 'blocks[2].pictures[0].caption': 'A' };
      await site.bind({ ...params, 'blocks[2].pictures[1].file': 'z' }).save(strictly);

      const found = await Gallery.where((g) => g.size.double.eq(18).and(g.pictures.size().eq(2))).list();
      expect(await found[0].pictures).toMatchObject([{ caption: 'A' }, { file: 'z' }]);
    });

    it('keeps the cache of a hierarchy true through saves and bulk writes of any class', async () => {
      const [, , { id }] = await (await savedSite()).blocks;
      const both = async () => [await Block.get(id), await Slideshow.get(id)];
      await both();

      await Slideshow.where().updateAll({ seconds: 1, title: 'bulk' });
      expect(await both()).toMatchObject(Array(2).fill({ seconds: 1, title: 'bulk', version: 1 }));
      await Object.assign((await Block.get(id))!, { seconds: 2 }).save(strictly);
      expect(await both()).toMatchObject(Array(2).fill({ seconds: 2 }));
      await Gallery.where().deleteAll();
      expect([await both(), await Text.get(id)]).toEqual([[null, null], null]);
    });

    it('computes a bulk update from the row as it was, and keeps a required value of a subclass', async () => {
      await savedSite();
      await Slideshow.where().updateAll((slides) => ({ weight: 7, seconds: slides.weight.plus(1) }));

      expect(await Slideshow.list()).toMatchObject([{ weight: 7, seconds: 2 }]);
      await expect(Slideshow.where().updateAll({ seconds: null as any })).rejects.toThrow('is required');
    });

    it('deletes the same rows one by one and in bulk', async () => {
      await (await savedSite()).delete();
      await savedSite();
      await Site.where().deleteAll();
      expect(await counts()).toEqual([0, 0, 0]);
    });

    if (!tablePerHierarchy) return;

    it('rounds decimals in a collection, and sees an edit of JSON that is set again', async () => {
      const site = await again(await Site.create({ prices: ['1.005', '1.01'], widgets: [{ n: 1 }] }).save(strictly));
      const widgets = await site.widgets;
      widgets[0].n = 2;
      site.widgets.set(widgets);

      const stored = await again(await site.save(strictly));
      expect([(await stored.prices).map(String), await stored.widgets]).toEqual([['1.01'], [{ n: 2 }]]);
    });

    it('refuses two keys for a member whose row holds the key', async () => {
      const slot = await Slot.create().save(strictly);
      const bound = Site.bind({ slots: { a: slot.id, b: slot.id } });

      expect([await bound.save(), codesOf(bound)]).toEqual([null, ['slots:typeMismatch']]);
      await expect(Site.create({ slots: { a: slot, b: slot } }).save()).rejects.toThrow('under two keys');
    });

    it('says so when a member that it was given has been deleted as an orphan', async () => {
      const topic = Topic.create({ name: 'moved' });
      const [from, to] = [await Site.create({ topics: [topic] }).save(strictly), Site.create()];

      from.topics.remove(topic);
      to.topics.add(topic);
      await from.save(strictly);
      await expect(to.save()).rejects.toMatchObject({ code: 'E_DELETED' });
    });

    it('streams the same page as it lists, under a default order', async () => {
      for (const name of ['c', 'b', 'a']) await Topic.create({ name }).save(strictly);

      const streamed: string[] = [];
      for await (const { name } of Topic.where().max(2)) streamed.push(name);
      expect(streamed).toEqual(['a', 'b']);
    });
  });
});
