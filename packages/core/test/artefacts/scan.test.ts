import { temporaryFolder } from '@sangreal/test-support';
import { Application } from '../../src';

class Entity {}
(globalThis as any).Entity = Entity;

const entities = {
  name: 'entities',
  artefactTypes: [
    { name: 'entity', folder: 'domain', suffix: '', base: Entity },
    { name: 'handler', folder: 'handlers', suffix: 'Handler', base: Entity },
    { name: 'routes', folder: 'conf', suffix: 'Routes', defaultExport: true },
  ],
};

async function prepare(files, plugins = []) {
  const application = new Application({ root: temporaryFolder(files), plugins: [entities, ...plugins] });
  await application.prepare();
  return application;
}

describe('finding artefacts', () => {
  it('finds classes in sub-folders, and gives each its names', async () => {
    const application = await prepare({
      'app/services/com/shop/BookAuthorService.ts': 'export class BookAuthorService {}',
      'app/services/URLService.ts': 'export default class URLService {}',
    });

    expect(application.artefacts('service')).toMatchObject([
      { shortName: 'URLService', logicalName: 'url', propertyName: 'urlService' },
      { logicalName: 'bookAuthor', propertyName: 'bookAuthorService', naturalName: 'Book Author', plugin: undefined },
    ]);
  });

  it('passes over helpers, abstract classes, re-exports, tests and hidden files', async () => {
    const application = await prepare({
      'app/domain/Album.ts': `import { Base } from './Base'; export class Album extends Base {}`,
      'app/domain/Base.ts': 'export abstract class Base extends Entity {}',
      'app/domain/Address.ts': 'export class Address {}',
      'app/domain/Genre.ts': 'export enum Genre { Rock }',
      'app/domain/index.ts': `export * from './Album';`,
      'app/domain/Album.test.ts': 'throw new Error("loaded");',
      'app/domain/.#Album.ts': 'throw new Error("loaded");',
    });

    expect(application.artefacts('entity').map(({ shortName }) => shortName)).toEqual(['Album']);
  });

  it.each([
    ['services/StoreService.ts', 'export class ShopService {}', 'exports the class ShopService, not StoreService.'],
    ['services/StoreService.ts', 'class StoreService {}', 'exports no class. Write "export class StoreService".'],
    ['services/Store.ts', 'export class StoreService {}', 'put "export class StoreService" in StoreService.ts'],
    ['domain/Album.ts', 'export class Record extends Entity {}', 'put "export class Record" in Record.ts'],
    ['handlers/Mail.ts', 'export class Mail extends Entity {}', 'put "export class MailHandler" in MailHandler.ts'],
    ['handlers/MailHandler.ts', 'export class MailHandler {}', 'does not extend Entity. Add "extends Entity".'],
    ['conf/Routes.ts', 'export const routes = [];', 'has no default export.'],
  ])('says how %s disagrees with "%s"', async (file, source, message) => {
    const error = await prepare({ [`app/${file}`]: source }).catch((thrown) => thrown);

    expect(error.code).toBe('E_ARTEFACT_MISMATCH');
    expect(error.message).toContain(file);
    expect(error.message).toContain(message);
  });

  it('refuses two classes of one name', async () => {
    const source = 'export class StoreService {}';
    const files = { 'app/services/a/StoreService.ts': source, 'app/services/b/StoreService.ts': source };

    await expect(prepare(files)).rejects.toMatchObject({ code: 'E_DUPLICATE_ARTEFACT' });
  });

  it("prefers the application's class to a plugin's, and adds up their default exports", async () => {
    const files = (owner) => ({
      'app/services/StoreService.ts': `export class StoreService { static owner = '${owner}'; }`,
      'app/conf/Routes.ts': `export default '${owner}';`,
    });
    const root = temporaryFolder({ ...files('plugin'), 'app/services/NoteService.ts': 'export class NoteService {}' });
    const application = await prepare(files('application'), [{ name: 'notes', root }]);

    expect(application.artefact<any>('service', 'store').value.owner).toBe('application');
    expect(application.artefact('service', 'note').plugin).toBe('notes');
    expect(application.artefacts('routes').map(({ value }) => value)).toEqual(['plugin', 'application']);
    expect(application.folders('app/services')).toEqual([`${application.root}/app/services`, `${root}/app/services`]);
  });

  it('suggests a type for a misspelt one', async () => {
    const application = await prepare({});
    expect(() => application.artefacts('services')).toThrow('Did you mean "service"?');
  });
});
