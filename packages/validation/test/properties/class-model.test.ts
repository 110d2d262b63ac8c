import { Application } from '@sangreal/core';
import {
  Command,
  Decimal,
  declareProperty,
  POLICY,
  propertiesOf,
  Property,
  propertyOf,
  Validateable,
  ValidationPlugin,
} from '@sangreal/validation';
import { check, withApplication } from '../support/fixtures';

enum Mood {
  Calm = 'calm',
  Wild = 'wild',
}

class Stored extends Validateable {
  static override [POLICY] = { isUnique: () => true, options: ['column'] };
}

const summary = (type: new () => object) =>
  propertiesOf(type).map(({ name, kind, type, nullable }) => `${name} ${kind.name} ${type}${nullable ? '?' : ''}`);

describe('the description of a class', () => {
  it('follows from the declared types', () => {
    class Part {}
    class Thing extends Command {
      @Property() a!: string | null;
      @Property() b = 1;
      @Property({ type: 'float' }) c?: number;
      @Property() d!: bigint;
      @Property() e!: Decimal;
      @Property() f!: Date;
      @Property() g!: Buffer;
      @Property() h!: { x: number }[];
      @Property() i!: Mood[];
      @Property() j!: 1 | 2.5;
      @Property({ type: 'uuid' }) k!: string[];
      @Property({ type: 'json' }) l!: string[];
      @Property() m!: Part;
      @Property({ nullable: false }) n?: boolean;
    }
    expect(summary(Thing).join(', ')).toBe(
      'a value string?, b value int, c value float?, d value bigint, e value decimal, f value datetime, ' +
        'g value binary, h value json, i list string, j value float, k list uuid, l value json, ' +
        'm object undefined, n value boolean',
    );
    expect(propertyOf(Thing, 'i')?.constraints).toEqual({ inList: ['calm', 'wild'] });
  });

  it('works without reflection, from explicit options or decorator metadata', () => {
    class Part {}
    class Plain extends Command {}
    Property({ type: ['int'], nullable: true })(Plain.prototype, 'a');
    Property({ type: [() => Part] })(Plain.prototype, 'b');
    Property()(Plain.prototype, 'c');
    Reflect.defineMetadata('design:type', Date, Plain.prototype, 'c');

    expect(summary(Plain)).toEqual(['a list int?', 'b objects undefined', 'c value datetime']);
  });

  it('knows secrets by name or option', () => {
    class User extends Command {
      @Property() oldPassword!: string;
      @Property({ secret: true }) token!: string;
      @Property({ secret: false }) passwordHint!: string;
    }
    expect(propertiesOf(User).map(({ secret }) => secret)).toEqual([true, true, false]);
  });

  it("adds a subclass's constraints to its parent's, and leaves the parent alone", async () => {
    class Parent extends Command {
      @Property({ email: true, validator: () => 'parent' }) mail!: string;
    }
    class Child extends Parent {
      @Property() age?: number;
      @Property({ maxSize: 3, validator: () => 'child' }) declare mail: string;
    }
    expect(summary(Child)).toEqual(['mail value string', 'age value int?']);
    expect((await check(Child, { mail: 'notemail' })).sort()).toEqual([
      'mail:child',
      'mail:email.invalid',
      'mail:maxSize.exceeded',
      'mail:parent',
    ]);
    expect(await check(Parent, { mail: 'notemail' })).toEqual(['mail:email.invalid', 'mail:parent']);
  });
});

describe('importFrom', () => {
  class User extends Stored {
    @Property({ size: [3, 9], unique: true }) login!: string;
    @Property({ email: true }) mail?: string;
    @Property({ secret: true, minSize: 4 }) pin!: string;
  }

  function imported(importFrom: unknown) {
    class SignUp extends Command {
      static importFrom = importFrom;
      @Property({ size: [1, 2] }) login!: string;
      @Property() mail!: string;
      @Property() pin!: string;
    }
    return propertiesOf(SignUp);
  }

  it('takes the constraints of properties with the same names, under its own', () => {
    expect(imported(User).map(({ constraints, nullable, secret }) => [constraints, nullable, secret])).toEqual([
      [{ size: [1, 2] }, false, false],
      [{ email: true }, false, false],
      [{ minSize: 4 }, false, true],
    ]);
  });

  it('honours include and exclude', () => {
    const constraints = (options: object) => imported({ from: User, ...options }).map((p) => p.constraints);

    expect(constraints({ include: ['pin'] }).slice(1)).toEqual([{}, { minSize: 4 }]);
    expect(constraints({ exclude: [/p.*/] }).slice(1)).toEqual([{ email: true }, {}]);
    expect(() => constraints({ include: ['male'] })).toThrow('names "male", which User lacks. Did you mean "mail"?');
    expect(() => imported(undefined)).toThrow('SignUp.importFrom does not name another class.');
  });
});

describe('shared and global constraints', () => {
  class Account extends Command {
    @Property() name!: string;
    @Property({ shared: 'code' }) code!: string;
    @Property({ shared: 'code', maxSize: 2, nullable: false }) short!: string;
    @Property() age!: number;
  }

  it('apply where they suit, and differ between applications', async () => {
    const describeWith = (constraints: any) =>
      withApplication({ config: { validation: { constraints } } }, () =>
        propertiesOf(Account).map(({ constraints, nullable }) => [constraints.maxSize, nullable]),
      );

    expect(await describeWith({ '*': { maxSize: 20, nullable: true }, code: { maxSize: 5 } })).toEqual([
      [20, true],
      [5, true],
      [2, false],
      [undefined, true],
    ]);
    expect((await describeWith({ code: {} }))[0]).toEqual([undefined, false]);
    await expect(describeWith({ cod: {} })).rejects.toThrow(
      'constraints "code", but there are none. Did you mean "cod"?',
    );
    await expect(describeWith({ '*': { maxsize: 1 } })).rejects.toThrow('Did you mean "maxSize"?');
  });
});

describe('a declaration that cannot work', () => {
  it.each<[object, string]>([
    [{ maxSzie: 3 }, 'has the unknown option "maxSzie". Did you mean "maxSize"?'],
    [{ constructor: 3 }, 'has the unknown option "constructor"'],
    [{ type: 'strng' }, 'has the unknown type "strng". Did you mean "string"?'],
    [{ type: undefined }, 'has a type that Sangreal cannot see through'],
    [
      { type: 'int', email: true },
      'has the constraint "email", which does not suit its type (int). It suits a string.',
    ],
    [{ min: 3 }, 'has the constraint "min", which does not suit its type (string)'],
    [{ type: 'int', maxSize: 3 }, 'has the constraint "maxSize", which does not suit'],
    [{ type: 'int', scale: 2 }, 'has the constraint "scale", which does not suit'],
    [{ type: 'int', range: [5, 1] }, 'has an invalid "range"'],
    [{ type: 'int', min: 0.5 }, 'has an invalid "min"'],
    [{ type: 'int', min: 5, max: 1 }, 'can never be valid'],
    [{ maxSize: -1 }, 'has an invalid "maxSize"'],
    [{ matches: '(' }, 'has an invalid "matches"'],
    [{ inList: [1] }, 'has an invalid "inList"'],
    [{ email: 'yes' }, 'has an invalid "email"'],
    [{ nullable: 'yes' }, 'has an invalid "nullable"'],
    [{ unique: 'artsit' }, 'is unique within "artsit", which is no property.'],
  ])('is refused: %j', (options, problem) => {
    class Album extends Stored {}
    declareProperty(Album.prototype, 'title', { options: { type: 'string', ...options } });
    expect(() => propertiesOf(Album)).toThrow(`Album.title ${problem}`);
  });

  it('includes a type that the field cannot hold, and a table option on a command', () => {
    class A extends Command {
      @Property({ type: 'date' } as any) day!: Date;
    }
    class B extends Command {
      @Property({ unique: true }) name!: string;
    }
    class C extends Command {
      @Property() names!: Set<string>;
    }
    expect(() => propertiesOf(A)).toThrow('A calendar day is a string');
    expect(() => propertiesOf(B)).toThrow('B.name cannot be unique');
    expect(() => propertiesOf(C)).toThrow('C.names has the type Set that Sangreal cannot see through');
  });

  it('includes @Property without its brackets', () => {
    expect(() => (Property as any)(class Album {}.prototype, 'title')).toThrow('Write "@Property()"');
  });

  it("stops the boot, even when it is nested in an action's command", async () => {
    class Line {
      @Property({ mni: 1 } as any) quantity!: number;
    }
    class OrderCommand extends Command {
      @Property() lines!: Line[];
    }
    class OrderController {
      buy(_order: OrderCommand) {}
    }
    class ControllersPlugin {
      artefactTypes = [{ name: 'controller', folder: 'controllers', suffix: 'Controller' }];
    }

    const application = new Application({
      plugins: [ValidationPlugin, ControllersPlugin],
      artefacts: { controller: [OrderController] },
    });
    await expect(application.start()).rejects.toThrow('Line.quantity has the unknown option "mni".');
  });
});
