import { temporaryFolder } from '@sangreal/test-support';
import { BelongsTo, Command, Controller, createApplication, Decimal, Domain, Embedded, HasMany } from 'sangreal';
import { Property, Reference } from 'sangreal';
import type { Application, Many, ManyMap, One, WebServer } from 'sangreal';
import { Client } from '../support/client';

class Label extends Domain {
  @Property() name!: string;
}

class Sleeve {
  @Property() colour!: string;
}

class Album extends Domain {
  @Property({ maxSize: 5 }) title!: string;
  @Property() price!: Decimal | null;
  @Property() password!: string | null;
  @Embedded(() => Sleeve) sleeve?: Sleeve;
  @Reference(() => Label) label!: One<Label | null>;
  @HasMany(() => Song, { list: true }) songs!: Many<Song>;
  @HasMany('int') charts!: ManyMap<number>;
}

class Song extends Domain {
  @Property() title!: string;
  @BelongsTo(() => Album) album!: One<Album>;
}

class OrderCommand extends Command {
  @Property({ min: 1 }) quantity!: number;
}

let received: any;

class AlbumController extends Controller {
  save(album: Album) {
    this.chain({ action: 'edit', model: { album, page: { albums: [album] } } });
  }
  order(order: OrderCommand) {
    order.errors.reject('closed', ['{closed}'], "We're {0}");
    this.chain({ action: 'look', model: { order, sent: this.params.sent } });
  }
  edit() {
    received = this.chainModel;
  }
  look() {
    received = this.chainModel;
    this.render('');
  }
  async finish() {
    this.render(String(Boolean(await (this.chainModel!.album as Album).save())));
  }
}

const FORM = `<g:textField name="price" bean="\${album}" /><g:renderErrors bean="\${album}" />`;
let application: Application;
let client: Client;

beforeAll(async () => {
  application = await createApplication({
    root: temporaryFolder({ 'app/views/album/edit.ejs': FORM }),
    environment: 'test',
    variables: {},
    config: { log: { level: 'error' } },
    artefacts: { domain: [Album, Song, Label], controller: [AlbumController] },
  }).start();
  client = new Client((await application.beans.get<WebServer>('webServer').listen({ port: 0 })).port);
});
afterAll(() => application.stop());

async function follow(path: string, form: string) {
  const { location } = (await client.post(path, { form })).headers;
  return client.get(location!);
}

const inUnit = <T>(work: () => T) => application.unitOfWork(work);
const titlesOf = (album: Album) => inUnit(async () => (await album.songs).map(({ title }) => title));

it('hands on an unsaved, invalid object with its class, its values, its errors and what was typed', async () => {
  const { id } = await inUnit(() => Label.create({ name: 'Verve' }).save({ failOnError: true }));
  const form = `title=Too+long&price=3x&password=hunter2&sleeve.colour=blue&label=${id}&songs[0].title=&charts.uk=3`;
  const { text } = await follow('/album/save', form);
  const { album, page } = received;

  expect(text).toContain('aria-invalid="true" value="3x"');
  expect(text.match(/(?<=data-field=")[^"]*/g)).toEqual(['title', 'price', 'songs[0].title']);
  expect(text).toContain('Title cannot be blank');

  expect([album instanceof Album, album.sleeve instanceof Sleeve, page.albums[0] === album]).toEqual([
    true,
    true,
    true,
  ]);
  expect([album.title, album.sleeve.colour, album.label.id, album.password]).toEqual([
    'Too long',
    'blue',
    id,
    undefined,
  ]);
  expect([await titlesOf(album), await inUnit(async () => [...(await album.charts)])]).toEqual([[''], [['uk', 3]]]);
});

it('hands on the unsaved edits of a stored object and of its members, and stores none', async () => {
  const values = { title: 'Blue', songs: [{ title: 'A' }, { title: 'B' }] };
  const { id } = await inUnit(() => Album.create(values).save({ failOnError: true }));
  await follow(`/album/save/${id}`, 'title=Too+long&price=9.5&songs[1].title=C');
  const { album } = received;

  expect([album.id, album.title, String(album.price), await titlesOf(album)]).toEqual([
    id,
    'Too long',
    '9.5',
    ['A', 'C'],
  ]);
  expect(album.errors.getFieldError('title').code).toBe('maxSize.exceeded');
  expect(await inUnit(async () => [(await Album.get(id))!.title, await Song.countByTitle('C')])).toEqual(['Blue', 0]);
});

it.each([
  ['9', 'true'],
  ['3x', 'false'],
])('lets the next action save an object with the price %s: %s', async (price, saved) => {
  await client.post('/album/save', { form: `title=Red&price=${price}&songs[0].title=${price}` });

  expect((await client.get('/album/finish')).text).toBe(saved);
  expect(await inUnit(() => Song.countByTitle(price))).toBe(saved === 'true' ? 1 : 0);
});

it("hands a command to a process that has not seen it, and takes nobody's data for an object", async () => {
  await client.post('/album/order', { form: 'quantity=0&sent[0]=object&sent[1].class=Label&sent[1].id=1' });
  application.beans.get<any>('webRuntime').chainedClasses.clear();
  await client.get('/album/look');

  expect([received.order instanceof OrderCommand, received.order.quantity]).toEqual([true, 0]);
  expect(received.order.errors.allErrors.map(String)).toEqual(['Quantity must be at least 1', "We're {closed}"]);
  expect(received.sent).toEqual(['object', { class: 'Label', id: '1' }]);
});
