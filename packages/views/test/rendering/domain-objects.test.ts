import { BelongsTo, Domain, HasMany, Orm, OrmPlugin, type Many, type One } from '@sangreal/orm';
import { Property } from '@sangreal/validation';
import { useViews } from '../support/views';

class Artist extends Domain {
  @Property() name!: string;
  @HasMany(() => Album, { sort: 'title' }) albums!: Many<Album>;
}

class Album extends Domain {
  @Property() title!: string;
  @BelongsTo(() => Artist) artist!: One<Artist>;
}

const app = useViews(
  {},
  { plugins: [OrmPlugin], artefacts: { domain: [Artist, Album] }, config: { dataSource: { url: 'sqlite::memory:' } } },
);
const render = (source, model: () => object = () => ({})) =>
  app.application.unitOfWork(async () => app.render(source, { Album, Artist, ...(await model()) }));

beforeAll(() =>
  app.application.unitOfWork(async () => {
    for (const name of ['A', 'B']) {
      const artist = await Artist.create({ name }).save({ failOnError: true });
      for (const n of [1, 2]) await Album.create({ title: name + n, artist } as any).save({ failOnError: true });
    }
  }),
);

it('loads an association for all rows in one query', async () => {
  const statements: string[] = [];
  Orm.of(app.application).database.onStatement(({ sql }) => statements.push(sql));

  expect(await render('<g:each in="${Album.list({ sort: \'id\' })}"><%= (await it.artist).name %></g:each>')).toBe(
    'AABB',
  );
  expect(statements).toHaveLength(2);
});

it('loops over a collection and over a lazy query', async () => {
  const source =
    '<g:each in="${Artist.where({ name: \'B\' })}" var="artist"><g:each in="${artist.albums}"><%= it.title %></g:each></g:each>';
  expect(await render(source)).toBe('B1B2');
});

it.each(['name="artist" bean="${album}"', 'name="artist.id" bean="${album}"', 'name="a" value="${album.artist}"'])(
  'selects the associated row, given %s',
  async (attrs) => {
    const source = `<g:select ${attrs} from="\${Artist.list({ sort: 'id' })}" optionValue="name"/>`;
    expect(await render(source, async () => ({ album: await Album.get(3) }))).toMatch(
      /"><option value="1">A<\/option><option value="2" selected>B<\/option><\/select>$/,
    );
  },
);

it('ticks and selects the members of a collection', async () => {
  const source =
    '<g:checkBox name="albums" value="1" bean="${artist}"/><g:checkBox name="albums" value="3" bean="${artist}"/>' +
    '<g:select name="albums" bean="${artist}" from="${Album.list({ sort: \'id\' })}" optionValue="title"/>';
  const markup = await render(source, async () => ({ artist: await Artist.get(2) }));

  expect(markup.match(/multiple|value="\d" (checked|selected)/g)).toEqual([
    'value="3" checked',
    'multiple',
    'value="3" selected',
    'value="4" selected',
  ]);
});
