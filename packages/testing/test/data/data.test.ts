import { Domain, Property } from 'sangreal';
import {
  defineFixture,
  loadFixture,
  mockCommandObject,
  mockDomain,
  mockForConstraintsTests,
  unitTest,
} from 'sangreal/testing';
import { endTest } from '../../src/lifecycle/test-end';
import { failureOf, lineOf } from '../support/failures';
import { Album, albums, Artist, OrderCommand, root, StoreService } from '../support/shop';

const test = unitTest({ root });

describe('mockDomain', () => {
  it('saves values and objects, which real queries then find', async () => {
    const [wren, moss] = await mockDomain(Artist, [{ name: 'Wren' }, Artist.create({ name: 'Moss' })]);
    await mockDomain(Album, [
      { title: 'Blue', year: 1971, artist: wren },
      { title: 'Green', year: 1999, artist: moss },
    ]);

    expect(await Album.where((album) => album.artist.name.like('M%')).list()).toMatchObject([{ title: 'Green' }]);
  });

  it('saves nothing when a row is invalid, and says which, at the line of the test', async () => {
    const error = await failureOf(() => mockDomain(Artist, [{ name: 'Wren' }, { name: 'Wren' }]));

    expect(error.message).toMatch(/^mockDomain could not save row 2 of Artist:[^]*name/);
    expect(lineOf(error)).toContain('mockDomain(Artist');
    expect(await Artist.count()).toBe(0);
  });

  it('refuses a wrong class, a class with no table, and rows that are no list', async () => {
    class Note extends Domain {
      @Property() text!: string;
    }

    await expect(mockDomain(StoreService)).rejects.toThrow('[class StoreService] is not one');
    await expect(mockDomain(Note)).rejects.toThrow('{ domains: [Note] }');
    await expect(mockDomain(Artist, { name: 'Wren' })).rejects.toThrow('takes a list of rows');
  });

  it('fails the test that does not wait for it, but not one that waits for several', async () => {
    await Promise.all([mockDomain(Artist, [{ name: 'A' }]), mockDomain(Artist, [{ name: 'B' }])]);
    await endTest();

    void mockDomain(Artist, [{ name: 'C' }]);
    await expect(endTest()).rejects.toThrow('The test did not wait for mockDomain.');
  });
});

describe('mockForConstraintsTests and toFailConstraint', () => {
  it('compares with the existing rows', async () => {
    const validate = await mockForConstraintsTests(Artist, [{ name: 'Wren' }]);

    expect(await validate({ name: 'Wren' })).toFailConstraint('name', 'unique');
    expect(await validate({ name: 'Moss' })).not.toFailConstraint('name');
    expect(await validate()).toFailConstraint('name', 'nullable');
  });

  it('fails with the errors that there are', async () => {
    const validate = await mockForConstraintsTests(Album);
    const album = await validate({ title: 'Blue', year: 1800 });

    expect(album).toFailConstraint('year', 'range.toosmall');
    expect(() => expect(album).toFailConstraint('year', 'max')).toThrow(
      /Expected Album.year to fail "max".\nIts errors:\n {2}year fails "range" with 1800: /,
    );
    expect(() => expect(album).toFailConstraint('title')).toThrow('Expected Album.title to fail a constraint.');
    expect(() => expect(album).not.toFailConstraint()).toThrow('Expected Album not to fail a constraint.');
  });

  it('cannot pass by a misspelt field, a promise or a wrong class', async () => {
    expect(() => expect(Album.create()).not.toFailConstraint('titel')).toThrow('Did you mean "title"?');
    expect(() => expect(Promise.resolve()).not.toFailConstraint('title')).toThrow('Write "await"');
    expect(() => expect(null).not.toFailConstraint('title')).toThrow('takes a domain object or a command, not null');
    await expect(mockForConstraintsTests(StoreService)).rejects.toThrow('takes a domain class or a command');
  });
});

describe('mockCommandObject', () => {
  it('injects, binds and validates', async () => {
    expect(await mockCommandObject(OrderCommand, { albumId: '4', quantity: '2' })).toMatchObject({
      albumId: 4,
      quantity: 2,
    });
    expect(await mockCommandObject(OrderCommand, { quantity: '10' })).toFailConstraint('quantity', 'tooDear');
    expect(await mockCommandObject(OrderCommand, { quantity: '2x' })).toFailConstraint('quantity', 'typeMismatch');
  });

  it('refuses another class', async () => {
    await expect(mockCommandObject(StoreService)).rejects.toThrow('takes a domain class or a command');
  });
});

describe('fixtures', () => {
  it('load once, by name or by import, until the data is reset', async () => {
    const { blue } = await loadFixture('albums');
    expect((await loadFixture(albums)).blue).toBe(blue);
    await loadFixture('artists');
    expect([await Album.count(), await Artist.count()]).toEqual([1, 1]);

    await test.resetData();
    expect(await Album.count()).toBe(0);
    await loadFixture('albums');
    expect(await Album.count()).toBe(1);
  });

  it('fail by an unknown name, and when they load each other', async () => {
    const first = defineFixture(() => loadFixture(() => loadFixture(first)));

    await expect(loadFixture('album')).rejects.toThrow('no fixture test/fixtures/album.ts. Did you mean "albums"?');
    await expect(loadFixture('../../app/conf/Config')).rejects.toThrow('The fixtures there: "albums", "artists".');
    await expect(loadFixture(first)).rejects.toThrow('Some fixtures load each other.');
  });
});
