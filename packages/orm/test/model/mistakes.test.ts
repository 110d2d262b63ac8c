import { writeFileSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import {
  BelongsTo,
  describeDomain,
  Domain,
  HasMany,
  HasOne,
  ManyToMany,
  Reference,
  type Many,
  type One,
} from '@sangreal/orm';
import { temporaryFolder } from '@sangreal/test-support';
import { Property } from '@sangreal/validation';
import { Artist } from '../support/music';
import { Store } from '../support/store';

const boot = (...classes: unknown[]) => new Store('sqlite::memory:', classes).start().then((store) => store.stop());

function mapped(mapping: object) {
  class Thing extends Domain {
    static mapping = mapping;
    @Property() name!: string;
    @Property() password!: string;
  }
  return Thing;
}

describe('a mapping that cannot work stops the boot', () => {
  it.each([
    [{ tabel: 'x' }, 'Thing.mapping has no option "tabel". Did you mean "table"?'],
    [{ table: 5 }, 'has an invalid "table"'],
    [{ table: '`order`' }, 'Write it unquoted'],
    [{ table: 'artist' }, 'both need the table "artist"'],
    [{ sort: 'nmae' }, 'Did you mean "name"?'],
    [{ sort: 'password' }, 'is a secret'],
    [{ sort: 'name', order: 'down' }, 'Use one of: asc, desc'],
    [{ id: { generator: 'uid' } }, 'Did you mean "uuid"?'],
    [{ id: { type: 'string' } }, 'cannot be of the type string with the generator "identity"'],
    [{ id: { composite: ['name', 'other'] } }, 'names "other"'],
    [{ id: { column: 'name' } }, 'both need the column "thing.name"'],
  ])('%j', (mapping, message) => expect(boot(Artist, mapped(mapping))).rejects.toThrow(message));

  it('a subclass that asks for a cache of its own', async () => {
    class Band extends Artist {
      static mapping = { cache: true };
    }
    await expect(boot(Band)).rejects.toThrow('Set it on Artist, the top class');
  });

  it('a collection with two possible other sides', async () => {
    class Airport extends Domain {
      @HasMany(() => Flight) flights!: Many<Flight>;
    }
    class Flight extends Domain {
      @Reference(() => Airport) from!: One<Airport>;
      @Reference(() => Airport) to!: One<Airport>;
    }
    await expect(boot(Airport)).rejects.toThrow(
      'could be the other side of from or to in Flight. Say which with "mappedBy"',
    );
  });

  it('a many-to-many with two owners', async () => {
    class Pupil extends Domain {
      @ManyToMany(() => Course) courses!: Many<Course>;
    }
    class Course extends Domain {
      @ManyToMany(() => Pupil) pupils!: Many<Pupil>;
    }
    await expect(boot(Pupil)).rejects.toThrow("{ mappedBy: 'courses' } on Course.pupils");
  });

  it.each([
    [HasOne(() => Artist), 'needs a property of Artist that points back'],
    [Reference(() => Date), 'refers to Date, which is not a domain class'],
    [Reference(() => Artist, { cascade: 'everything' as any }), 'The cascade of Thing.other cannot be "everything"'],
    [HasMany(() => Artist, { mapedBy: 'x' } as any), 'Did you mean "mappedBy"?'],
    [Property({ type: () => Artist } as any), 'Use @Reference or @BelongsTo'],
    [
      Reference(() => mapped({ id: { composite: ['name', 'password'] }, table: 'pair' })),
      'would have to store the composite id',
    ],
  ])('an association that is wrong, %#', async (decorator: any, message) => {
    class Thing extends Domain {}
    decorator(Thing.prototype, 'other');
    await expect(boot(Thing)).rejects.toThrow(message);
  });

  it('a property that would hide a method', async () => {
    class Door extends Domain {}
    Property({ type: 'string' })(Door.prototype, 'lock');
    await expect(boot(Door)).rejects.toThrow('Door.lock has the name of a member of every domain object');
  });

  it('an association that was compiled as a class field', async () => {
    class Single extends Domain {
      @BelongsTo(() => Artist) artist!: One<Artist>;

      constructor() {
        super();
        Object.defineProperty(this, 'artist', { value: undefined, writable: true });
      }
    }
    await expect(boot(Single)).rejects.toThrow('"useDefineForClassFields": false');
  });
});

describe('domain classes in files', () => {
  it('may import each other, and an abstract one heads a hierarchy only in app/domain', async () => {
    const root = temporaryFolder();
    const files = {
      'src/Named': `export abstract class Named extends Domain { @Property() name!: string | null; }`,
      'app/domain/Pet': `import { Named } from '../../src/Named'; import { Owner } from './Owner';
        export abstract class Pet extends Named { @BelongsTo(() => Owner) owner!: One<Owner>; }`,
      'app/domain/Cat': `import { Pet } from './Pet'; export class Cat extends Pet {}`,
      'app/domain/Owner': `import { Named } from '../../src/Named'; import { Cat } from './Cat';
        export class Owner extends Named { @HasMany(() => Cat) cats!: Many<Cat>; }`,
    };
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(path.join(root, path.dirname(name)), { recursive: true });
      writeFileSync(
        path.join(root, `${name}.ts`),
        `import { BelongsTo, Domain, HasMany, Property, type Many, type One } from 'sangreal';\n${text}`,
      );
    }

    const { application } = new Store('sqlite::memory:', [], { root });
    await application.prepare();
    const tables = application.artefacts('domain').map(({ value }) => describeDomain(value, application).table);
    expect(tables).toEqual(['pet', 'owner']);
  });
});
