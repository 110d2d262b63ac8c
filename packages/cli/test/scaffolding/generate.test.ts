import { writeFiles } from '@sangreal/test-support';
import { applicationFolder, contentsOf, runInProcess } from '../support/run-in-process';

const DOMAIN = { 'app/domain/shop/Album.ts': '', 'app/domain/Package.ts': '' };
const VIEWS = ['_form', 'create', 'edit', 'index', 'show'].map((view) => `app/views/album/${view}.ejs`);
const CONTROLLER = ['app/controllers/shop/AlbumController.ts', 'test/unit/shop/AlbumController.test.ts'];

const added = (root: string) =>
  Object.keys(contentsOf(root)).filter((file) => !(file in DOMAIN) && file !== 'package.json');

describe('the scaffolding generators', () => {
  it.each([
    ['generate-controller album', CONTROLLER],
    ['generate-views shop.Album', VIEWS],
    ['generate-all AlbumController Album', [...CONTROLLER, ...VIEWS]],
  ])('%s writes its files', async (words, files) => {
    const root = applicationFolder(DOMAIN);
    expect((await runInProcess(root, words)).status).toBe(0);
    expect(added(root).sort()).toEqual(files.toSorted());
  });

  it('replaces a controller where it is, and only with --force', async () => {
    const file = 'app/controllers/admin/AlbumController.ts';
    const root = applicationFolder({ ...DOMAIN, [file]: 'mine' });

    expect(await runInProcess(root, 'generate-all Album')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--force'),
    });
    expect([added(root), contentsOf(root)[file]]).toEqual([[file], 'mine']);

    await runInProcess(root, 'generate-all Album --force');
    expect(contentsOf(root)[file]).toContain("import { Album } from '../../domain/shop/Album';");
  });

  it('suggests a class for a wrong name, and writes nothing for the right ones', async () => {
    const root = applicationFolder(DOMAIN);
    expect(await runInProcess(root, 'generate-all Package Albun')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('"Album"'),
    });
    expect(added(root)).toEqual([]);
  });

  it('uses no reserved word as a variable', async () => {
    const root = applicationFolder(DOMAIN);
    await runInProcess(root, 'generate-controller Package');
    expect(contentsOf(root)['app/controllers/PackageController.ts']).toContain('const packageInstance = ');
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
