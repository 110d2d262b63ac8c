import { camelCase, didYouMean, kebabCase, naturalName, pascalCase, snakeCase } from '../src';

describe('names', () => {
  it.each([
    ['BookAuthor', 'bookAuthor', 'BookAuthor', 'book_author', 'book-author', 'Book Author'],
    ['firstName', 'firstName', 'FirstName', 'first_name', 'first-name', 'First Name'],
    ['URLMapping', 'urlMapping', 'URLMapping', 'url_mapping', 'url-mapping', 'URL Mapping'],
    ['homeURL', 'homeURL', 'HomeURL', 'home_url', 'home-url', 'Home URL'],
    ['say-hello_there', 'sayHelloThere', 'SayHelloThere', 'say_hello_there', 'say-hello-there', 'Say Hello There'],
    ['address2Line', 'address2Line', 'Address2Line', 'address2_line', 'address2-line', 'Address2 Line'],
    ['MP3Player', 'mp3Player', 'MP3Player', 'mp3_player', 'mp3-player', 'MP3 Player'],
    ['ÉtéÀParis', 'étéÀParis', 'ÉtéÀParis', 'été_à_paris', 'été-à-paris', 'Été À Paris'],
    ['A', 'a', 'A', 'a', 'a', 'A'],
  ])('converts %s', (name, ...expected) => {
    expect([camelCase, pascalCase, snakeCase, kebabCase, naturalName].map((convert) => convert(name))).toEqual(
      expected,
    );
  });
});

describe('didYouMean', () => {
  it('suggests the closest name, in any case', () => {
    expect(didYouMean('titel', ['year', 'tilde', 'titles', 'Titel'])).toBe('Did you mean "Titel"?');
    expect(didYouMean('storService', ['storeService', 'starService2'])).toBe('Did you mean "storeService"?');
  });

  it('stays quiet when nothing is close', () => {
    expect(didYouMean('genre', ['title', 'year'])).toBeUndefined();
    expect(didYouMean('xy', ['id'])).toBeUndefined();
  });
});
