import path from 'node:path';
import { parsePatterns } from '../../src/test-app/patterns';
import { Selection, takesName } from '../../src/test-app/selection';

const FILES = [
  'unit/Album',
  'unit/AlbumController',
  'unit/SaveController',
  'unit/com/shop/StoreService',
  'unit/com/shop/admin/User',
  'integration/com/shop/Prices',
  'integration/MailService',
  'functional/Album',
  'Loose',
].map((name) => `test/${name}.test.ts`);

const select = (...words: string[]) =>
  new Selection(
    path.resolve('/shop'),
    parsePatterns(words, FILES, (word) => word),
  );
const filesOf = (selection) => FILES.filter((file) => selection.takes(file)).map((file) => file.slice(5, -8));

describe('the words after test-app', () => {
  it.each([
    ['integration: functional:', ['integration/com/shop/Prices', 'integration/MailService', 'functional/Album']],
    ['Album', ['unit/Album', 'functional/Album']],
    ['AlbumControllerTests', ['unit/AlbumController']],
    ['Album.test.ts unit:', ['unit/Album']],
    ['*Service', ['unit/com/shop/StoreService', 'integration/MailService']],
    ['unit: *Service *Controller', ['unit/AlbumController', 'unit/SaveController', 'unit/com/shop/StoreService']],
    ['com.shop.*', ['unit/com/shop/StoreService', 'integration/com/shop/Prices']],
    ['com.**.*', ['unit/com/shop/StoreService', 'unit/com/shop/admin/User', 'integration/com/shop/Prices']],
    ['com.shop.** unit:', ['unit/com/shop/StoreService', 'unit/com/shop/admin/User']],
    ['com/shop/Prices Loose', ['integration/com/shop/Prices', 'Loose']],
    ['functional: unit:Album', ['unit/Album', 'functional/Album']],
    [
      'test/unit/com test/functional/Album.test.ts',
      ['unit/com/shop/StoreService', 'unit/com/shop/admin/User', 'functional/Album'],
    ],
    ['com.shop.StoreService.buy', ['unit/com/shop/StoreService']],
  ])('select by "%s"', (words, files) => {
    expect(filesOf(select(...words.split(' ')))).toEqual(files);
  });

  it('select everything when there are none', () => {
    expect(filesOf(select())).toHaveLength(FILES.length);
  });

  it("select tests by a part of their names, in that class's file alone", () => {
    const selection = select('AlbumController.save', 'AlbumController.shows*(1.0)', 'SaveController.save', 'Loose');
    const runs = (file: string, name: string) => takesName(selection.namesIn(`test/${file}.test.ts`), name);

    expect(runs('unit/AlbumController', 'AlbumController Saves a row')).toBe(true);
    expect(runs('unit/AlbumController', 'AlbumController shows a row (1.0)')).toBe(true);
    expect(runs('unit/AlbumController', 'AlbumController shows a row')).toBe(false);
    expect(runs('unit/SaveController', 'SaveController lists')).toBe(false);
    expect(runs('Loose', 'anything')).toBe(true);
  });

  it.each([
    [['Album', 'AlbumControler'], 'No test matches "AlbumControler". Did you mean "AlbumController"?'],
    [['unit:', 'MailService'], 'No test in test/unit matches "MailService". It is in another phase.'],
    [['shop.*'], 'No test matches "shop.*".'],
    [['(['], 'No test matches "([".'],
    [[''], 'No test matches "".'],
    [['unti:'], '"unti:" is not a phase. Did you mean "unit"?'],
  ])('are refused for %j', (words, message) => {
    expect(() => select(...words)).toThrow(message);
  });
});
