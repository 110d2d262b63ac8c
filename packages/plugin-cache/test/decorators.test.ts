import { beginSandbox } from '@sangreal/orm';
import { Cacheable, CacheEvict, CachePut } from 'sangreal/cache';
import { Album, boot } from './support';

class AlbumService {
  runs = 0;

  @Cacheable('albums', { key: (id: number) => id })
  async titleOf(id: number) {
    this.runs++;
    return (await Album.get(id))?.title;
  }

  @Cacheable('albums')
  async describe(value: unknown) {
    return `${typeof value} ${++this.runs}`;
  }

  @Cacheable('albums')
  async other(_value: unknown) {
    return 'other';
  }

  @CachePut('albums', { key: (id: number) => id })
  async rename(id: number, title: string) {
    await Album.where({ id }).updateAll({ title });
    if (title === 'Bad') throw new Error('Refused');
    return title;
  }

  @CacheEvict('albums', { key: (album: Album) => album.id })
  async remove(album: Album) {
    await album.delete();
  }

  @CacheEvict(['albums', 'blocks'])
  async reset() {}
}

describe('the decorators and the tag', () => {
  let application;
  let service: AlbumService;
  let album: Album;

  beforeEach(async () => {
    ({ application } = await boot({}, { service: [AlbumService] }));
    service = application.beans.get('albumService');
    album = await Album.create({ title: 'Blue' }).save();
  });

  it('keeps methods and arguments apart', async () => {
    const all = async () => [await service.describe(1), await service.describe('1'), await service.other(1)];
    expect([await all(), await all()]).toEqual(Array(2).fill(['number 1', 'string 2', 'other']));

    await service.reset();
    expect(await service.describe(1)).toBe('number 3');
  });

  it('runs a transactional method once for concurrent requests', async () => {
    const titles = await Promise.all([1, 2, 3].map(() => application.unitOfWork(() => service.titleOf(album.id))));
    expect([titles, service.runs]).toEqual([['Blue', 'Blue', 'Blue'], 1]);
  });

  it('puts and evicts by key, inside the transaction of the method', async () => {
    await service.titleOf(album.id);
    await service.rename(album.id, 'Red');
    expect([await service.titleOf(album.id), service.runs]).toEqual(['Red', 1]);

    await expect(service.rename(album.id, 'Bad')).rejects.toThrow('Refused');
    expect(await service.titleOf(album.id)).toBe('Red');

    await service.remove(await Album.get(album.id));
    expect(await service.titleOf(album.id)).toBeUndefined();
  });

  it('caches inside an integration test, and leaves nothing for the next', async () => {
    const rollBack = beginSandbox(application);
    await Album.where({ id: album.id }).updateAll({ title: 'Sand' });
    expect([await service.titleOf(album.id), await service.titleOf(album.id), service.runs]).toEqual([
      'Sand',
      'Sand',
      1,
    ]);

    await rollBack();
    expect(await service.titleOf(album.id)).toBe('Blue');
  });

  it('refuses bad options', () => {
    expect(() => Cacheable('a', { ttl: 1 })).toThrow('no option "ttl"');
    expect(() => Cacheable('a', { key: 'id' })).toThrow('must be a function');
    expect(() => Cacheable(undefined)).toThrow('cannot be named');
    expect(() => CachePut('a')).toThrow('needs the option "key"');
  });

  it('renders a block once for each key and locale, escaped once', async () => {
    const source = '<cache:block key="${id}"><b><%= text %></b></cache:block>';
    const render = async (id, text, locale = 'en') =>
      String(await application.beans.get('pageRenderer').render({ source, model: { id, text }, locale }));

    expect([await render(1, '<'), await render(1, 'b')]).toEqual(['<b>&lt;</b>', '<b>&lt;</b>']);
    expect([await render(2, 'c'), await render(1, 'd', 'de')]).toEqual(['<b>c</b>', '<b>d</b>']);
    await service.reset();
    expect(await render(1, 'e')).toBe('<b>e</b>');
    await expect(render(undefined, 'f')).rejects.toThrow('key');
  });
});
