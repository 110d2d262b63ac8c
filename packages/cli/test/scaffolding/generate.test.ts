import { writeFiles } from '@sangreal/test-support';
import { applicationFolder, contentsOf, runInProcess } from '../support/run-in-process';

const DOMAIN = { 'app/domain/shop/Album.ts': '', 'app/domain/Artist.ts': '' };
const VIEWS = ['_form', 'create', 'edit', 'index', 'show'].map((view) => `app/views/album/${view}.ejs`);

const added = (root: string) =>
  Object.keys(contentsOf(root)).filter((file) => !(file in DOMAIN) && file !== 'package.json');

describe('the scaffolding generators', () => {
  it('writes the views once, however the class is named', async () => {
    const root = applicationFolder(DOMAIN);
    expect((await runInProcess(root, 'generate-views shop.Album album AlbumController')).status).toBe(0);
    expect(added(root).sort()).toEqual([...VIEWS, 'test/unit/shop/AlbumViews.test.ts']);
  });

  it('says how to get a controller for the views, if there is none', async () => {
    const root = applicationFolder({ ...DOMAIN, 'app/controllers/ArtistController.ts': '' });
    const { stderr } = await runInProcess(root, 'generate-views Album Artist');
    expect(stderr.match(/create-scaffold-controller \w+/g)).toEqual(['create-scaffold-controller Album']);
  });

  it('suggests a class for a wrong name, and writes nothing for the right ones', async () => {
    const root = applicationFolder(DOMAIN);
    expect(await runInProcess(root, 'generate-all Artist Albun')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('"Album"'),
    });
    expect(added(root)).toEqual([]);
  });

  it('uses the templates that install-templates copied, and keeps edited ones', async () => {
    const root = applicationFolder(DOMAIN);
    expect((await runInProcess(root, 'install-templates')).status).toBe(0);
    expect(added(root)).toEqual(
      expect.arrayContaining([
        'src/templates/scaffolding/Controller.ts.tmpl',
        'src/templates/artefacts/Service.ts.tmpl',
      ]),
    );

    writeFiles(root, { 'src/templates/scaffolding/show.ejs.tmpl': 'My <%= [%= beanName %] %>' });
    expect((await runInProcess(root, 'install-templates')).status).toBe(1);
    await runInProcess(root, 'generate-views Album');
    expect(contentsOf(root)['app/views/album/show.ejs']).toBe('My <%= album %>');
  });
});
