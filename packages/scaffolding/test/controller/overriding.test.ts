import { BelongsTo, Controller, createApplication, Domain, Filters, Property, Scaffold, type One } from 'sangreal';
import { temporaryFolder, writeFiles } from '@sangreal/test-support';
import { elementsOf, linkOf, noticesOf, rowsOf } from '../support/markup';
import { Site, useSite } from '../support/site';

class Note extends Domain {
  @Property() title!: string;
  @Property() owner: string = 'me';

  beforeInsert() {
    return this.title !== 'refused';
  }

  beforeDelete() {
    return this.title !== 'kept';
  }
}

class Package extends Domain {
  @Property() weight!: number;
}

class Stamp extends Domain {
  @BelongsTo(() => Package) parcel!: One<Package>;
}

class RareStamp extends Stamp {}

class NoteController extends Controller {
  static scaffold = true;

  async show(id: number) {
    return { note: Object.assign((await Note.get(id))!, { title: 'From my own action' }) };
  }

  update() {
    return this.render('My own update');
  }
}

class PackageController extends Controller {
  static scaffold = Package;
  static layout = 'plain';
}

class MineController extends Controller {
  static scaffold = Note;
  private readonly scaffold = new Scaffold(Note, this);
  private readonly mine = Note.where({ owner: 'me' });

  async index() {
    return { noteList: (await this.scaffold.list(this.mine)).rows };
  }

  async show() {
    return this.respond(await this.scaffold.find(this.mine));
  }

  async save() {
    const note = await this.scaffold.bind(this.scaffold.create(), { exclude: 'owner' });
    return (await this.scaffold.save(note)) ? this.scaffold.saved(note) : this.scaffold.notSaved(note);
  }
}

class GuardFilters extends Filters {
  filters = [{ controller: 'package', action: 'delete', before: () => (this.sendError(403), false) }];
}

const artefacts = {
  domain: [Note, Package, Stamp, RareStamp],
  controller: [NoteController, PackageController, MineController],
  filters: [GuardFilters],
};

describe('changing a part of dynamic scaffolding', () => {
  const root = temporaryFolder({
    'app/views/note/index.ejs': 'My own list of <%= noteCount %>: <%= noteList.map((note) => note.title) %>',
    'app/views/note/_form.ejs': '<f:field bean="${note}" property="title" placeholder="Mine" />',
    'app/views/layouts/plain.ejs': 'Plain: <g:layoutBody />',
    'app/i18n/messages_de.properties': 'note.label=Notiz\nnote.plural=Notizen\nnote.title.label=Titel',
  });
  const site = useSite(() => ({ root, artefacts }));
  let mine: number;
  let theirs: number;

  beforeAll(async () => {
    mine = await site.add('Note', { title: 'kept' });
    theirs = await site.add('Note', { title: 'Theirs', owner: 'you' });
  });

  it('renders an own view with the dynamic action, and the dynamic view with an own action', async () => {
    expect(await site.page('/note')).toBe('My own list of 2: kept,Theirs');
    expect(elementsOf(await site.page(`/note/show/${mine}`), 'h1')[0].text).toBe('From my own action');
  });

  it('uses an own form template in both dynamic forms', async () => {
    for (const page of [await site.page('/note/create'), await site.page(`/note/edit/${mine}`)]) {
      expect(page).toContain('placeholder="Mine"');
      expect(page).not.toContain('name="owner"');
    }
  });

  it('still refuses GET for an own action that writes', async () => {
    expect((await site.client.get('/note/update/1')).status).toBe(405);
    expect((await site.client.post('/note/update/1')).text).toBe('My own update');
  });

  it('limits the rows to a query, and the binding to some properties', async () => {
    const list = await site.page('/mine');
    expect([rowsOf(list), linkOf(list, 'kept')]).toEqual([['kept'], `/mine/show/${mine}`]);
    expect((await site.client.get(`/mine/show/${mine}`)).status).toBe(200);
    expect((await site.client.get(`/mine/show/${theirs}`)).status).toBe(404);
    expect((await site.client.post('/mine/save', { json: { title: 'New', owner: 'you' } })).json.owner).toBe('me');
  });

  it("runs filters and the controller's layout, and names a row that has no text", async () => {
    const id = await site.add('Package', { weight: 3 });
    expect((await site.client.post(`/package/delete/${id}`)).status).toBe(403);

    const page = await site.page(`/package/show/${id}`);
    expect(page).toMatch(/^Plain:/);
    expect(elementsOf(page, 'h1')[0].text).toBe(`Package ${id}`);
  });

  it('warns of rows that belong to one whose class does not declare them', async () => {
    const parcel = await site.add('Package', { weight: 1 });
    for (const name of ['Stamp', 'RareStamp']) await site.add(name, { parcel });

    expect(await site.page(`/package/show/${parcel}`)).toContain('This also deletes: Stamps (2).');
  });

  it('says so when an event cancels a write', async () => {
    const save = await site.client.post('/note/save', { form: 'title=refused' });
    expect([save.status, noticesOf(save.text).join()]).toEqual([
      422,
      expect.stringContaining('“refused” could not be saved.'),
    ]);

    const { status, json } = await site.client.send('DELETE', `/note/delete/${mine}.json`);
    expect([status, json.errors]).toEqual([
      409,
      [{ field: null, code: 'cancelled', message: '“kept” could not be deleted.' }],
    ]);
  });

  it('takes its labels from the messages', async () => {
    const page = await site.page('/note/create', { 'accept-language': 'de' });
    expect(elementsOf(page, 'h1', 'label', 'button').map(({ text }) => text)).toEqual([
      'Notiz anlegen',
      'Titel',
      'Anlegen',
    ]);
    expect(elementsOf(page, 'li').map(({ text }) => text)).toEqual(['Mine', 'Notizen', 'Packages']);
  });

  it("follows the application's copy of a template when it changes", async () => {
    await site.page('/package');
    writeFiles(root, { 'src/templates/scaffolding/index.ejs.tmpl': '[%= domainName %]: <%= [%= countName %] %>' });

    const file = `${root}/src/templates/scaffolding/index.ejs.tmpl`;
    await site.application.plugins.deliverChange({ application: site.application, file, kind: 'added' });
    expect(await site.page('/package')).toMatch(/^Plain: Package: \d+$/);
  });
});

it.each(['auto', 'commit'])('stores no refused or unfinished edit with the flush mode %s', async (flushMode) => {
  const site = await new Site().start({ artefacts, config: { dataSource: { flushMode } } });
  const id = await site.add('Note', { title: 'First' });

  for (const [form, status] of [
    ['title=Late&version=9', 409],
    ['title=Draft&__redisplay=x', 200],
    ['title=', 422],
  ] as const) {
    expect((await site.client.post(`/mine/update/${id}`, { form })).status).toBe(status);
    expect((await site.row('Note', id)).title).toBe('First');
  }
});

it('stops the boot for a scaffold that names no domain class, and for a wrong page size', async () => {
  class NotesController extends Controller {
    static scaffold = true;
  }
  class OtherController extends Controller {
    static scaffold = 'Note';
  }
  const boot = (controller: unknown, config = {}) =>
    createApplication({ environment: 'test', config, artefacts: { domain: [Note], controller: [controller] } }).start();

  await expect(boot(NotesController)).rejects.toThrow(/no domain class Notes\. Did you mean "Note"/);
  await expect(boot(OtherController)).rejects.toThrow('OtherController.scaffold is not a domain class.');
  await expect(boot(NoteController, { scaffolding: { pageSize: 0 } })).rejects.toThrow('scaffolding.pageSize');
});
