import fc from 'fast-check';
import { parseArtefactName } from '../../src/generator/artefact-name';

describe('parseArtefactName', () => {
  it.each([
    ['bookAuthor', 'Controller', 'BookAuthorController'],
    ['book-author-controller', 'Controller', 'BookAuthorController'],
    ['BOOK_AUTHOR_CONTROLLER', 'Controller', 'BookAuthorController'],
    ['book author', 'Controller', 'BookAuthorController'],
    ['BookAuthorController.ts', 'Controller', 'BookAuthorController'],
    ['storeTaglib', 'TagLib', 'StoreTagLib'],
    ['store-tag-lib', 'TagLib', 'StoreTagLib'],
    ['microservice', 'Service', 'MicroserviceService'],
    ['FAQ', '', 'FAQ'],
    ['URLMapping', '', 'URLMapping'],
    ['cafe\u0301', '', 'Café'],
    ['com.shop.Album', '', 'com/shop/Album'],
    ['shop/album', '', 'shop/Album'],
    ['shop\\album', '', 'shop/Album'],
  ])('reads %s with the suffix "%s"', (text, suffix, path) => {
    expect(parseArtefactName(text, suffix).path).toBe(path);
  });

  it('gives each form', () => {
    expect(parseArtefactName('shop/book-author', 'Controller')).toEqual({
      className: 'BookAuthorController',
      baseName: 'BookAuthor',
      logicalName: 'bookAuthor',
      propertyName: 'bookAuthorController',
      naturalName: 'Book Author',
      folder: 'shop',
      path: 'shop/BookAuthorController',
    });
  });

  it.each(['', '9lives', 'a+b', "it's", 'shop/', 'a..b', '.hidden/A', 'node_modules/A', 'controller', 'a\nb'])(
    'refuses %j',
    (text) => expect(() => parseArtefactName(text, 'Controller')).toThrow('is not a valid name'),
  );

  it.each(['../Album', 'a/../../Album', '..\\Album', '/tmp/Album', 'C:\\Album'])('keeps %s from leaving', (text) => {
    expect(() => parseArtefactName(text)).toThrow("It must stay in the application's folder.");
  });

  it('either refuses any text or gives an identifier under plain folders', () => {
    const text = fc.oneof(fc.string({ unit: 'grapheme' }), fc.string({ unit: fc.constantFrom(...'aB1_-./\\ éß中') }));

    fc.assert(
      fc.property(text, (given) => {
        let path: string;
        try {
          path = parseArtefactName(given).path;
        } catch (error: any) {
          return expect(error.code).toBe('E_INVALID_NAME');
        }
        expect(path).toMatch(/^([^./\\]+\/)*\p{ID_Start}\p{ID_Continue}*$/u);
      }),
      { seed: 8, numRuns: 2000 },
    );
  });
});
