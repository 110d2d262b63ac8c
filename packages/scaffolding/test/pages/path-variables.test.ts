import { BelongsTo, Controller, Domain, Property, urlMappings, type One } from 'sangreal';
import { elementsOf, linkOf } from '../support/markup';
import { useSite } from '../support/site';

abstract class Artist extends Domain {}
class Band extends Artist {}
class Soloist extends Artist {}

class Album extends Domain {
  @Property() title!: string;
  @BelongsTo(() => Artist) artist!: One<Artist>;
}

class ArtistController extends Controller {
  static scaffold = true;
}
class AlbumController extends Controller {
  static scaffold = true;
}

const mappings = urlMappings((map) => {
  map('/$shop/artists', { resources: 'artist' }, () => map('/albums', { resources: 'album' }));
});

const site = useSite(() => ({
  artefacts: {
    domain: [Artist, Band, Soloist, Album],
    controller: [ArtistController, AlbumController],
    urlMappings: [mappings],
  },
  config: { server: { contextPath: '/admin' } },
}));

it("keeps the path's variables in links, forms and redirects that no mapping takes without them", async () => {
  for (const shop of ['north', 'south']) {
    const albums = `/admin/${shop}/artists/${await site.add('Band', {})}/albums`;
    const list = await site.page(albums);
    expect([linkOf(list, 'New Album'), linkOf(list, 'Artists')]).toEqual([
      `${albums}/create`,
      `/admin/${shop}/artists`,
    ]);
    expect(elementsOf(await site.page(`${albums}/create`), 'form')[0].attributes.action).toBe(albums);

    const { location } = (await site.client.post(albums, { form: 'title=Blue' })).headers;
    expect(linkOf(await site.page(albums), 'Blue')).toBe(location);
    expect(linkOf(await site.page(location!), 'Edit')).toBe(`${location}/edit`);
    expect((await site.client.post(location!, { form: '_method=DELETE' })).headers.location).toBe(albums);
  }
});

it('answers HEAD for the form of an abstract class as it does GET', async () => {
  expect((await site.client.send('HEAD', '/admin/north/artists/create')).status).toBe(200);
});
