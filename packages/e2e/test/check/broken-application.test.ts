import fs from 'node:fs';
import { createApp, type TestApplication } from '../support';

const domainClass = (body: string) =>
  `import { Domain, HasMany, Property, type Many } from 'sangreal';\nexport class Album extends Domain {\n${body}\n}`;

describe('check, on an application that would not boot', () => {
  let app: TestApplication;

  beforeAll(async () => {
    app = await createApp();
  });

  it.each([
    [
      'a syntax error',
      'app/domain/Album.ts',
      domainClass('@Property() title!: ;'),
      /^app\/domain\/Album.ts:3: error: Type expected/,
    ],
    [
      'an error as a file loads',
      'app/services/StoreService.ts',
      `export class StoreService {}\n\nthrow new Error('No key');`,
      /^app\/services\/StoreService.ts:3: error: No key\n[^]*views were not checked/,
    ],
    [
      'a file in a legacy encoding',
      'src/year.ts',
      Buffer.from('export const año = 1;', 'latin1'),
      /^src\/year.ts:1: error: .*Save it as UTF-8/,
    ],
    [
      'a class in the wrong file',
      'app/services/StoreService.ts',
      'export class ShopService {}',
      /^app\/services\/StoreService.ts:1: error: .*exports the class ShopService/,
    ],
    [
      'a mapping that the ORM refuses',
      'app/domain/Album.ts',
      domainClass(`@Property() title!: string;\n@HasMany(() => Album, { mappedBy: 'title' }) others!: Many<Album>;`),
      /^app\/domain\/Album.ts:4: error: /,
    ],
    [
      'a setting for an action that is not there',
      'app/controllers/StoreController.ts',
      `import { Controller } from 'sangreal';\nexport class StoreController extends Controller {\n static allowedMethods = { svae: 'POST' };\n save() {}\n}`,
      /^app\/controllers\/StoreController.ts:3: error: .*Did you mean "save"\?\n\nFound 1 error/,
    ],
  ])('reports %s at its line', async (_, file, source, expected) => {
    app.write({ [file]: source });
    const { status, output } = await app.attempt('check');
    fs.rmSync(app.path(file));

    expect([status, output]).toEqual([1, expect.stringMatching(expected)]);
  });
});
