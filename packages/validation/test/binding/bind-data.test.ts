import {
  bindData,
  Command,
  Decimal,
  isUntrusted,
  markUntrusted,
  Property,
  UploadedFile,
  Validateable,
} from '@sangreal/validation';
import fc from 'fast-check';
import { codes, inLocale, MemoryFile } from '../support/fixtures';

enum Level {
  Low,
  High,
}

class Address {
  @Property() city!: string;
  @Property() zip?: number;
  @Property({ bindable: false }) verified: boolean = false;
}

class Person extends Validateable {
  @Property() id?: number;
  @Property() version?: number;
  @Property() dateCreated?: Date;
  @Property() lastUpdated?: Date;
  @Property({ bindable: false }) admin: boolean = false;
  note = 'transient';

  @Property() name: string = 'Ann';
  @Property() nickname?: string;
  @Property() password?: string;
  @Property() age: number = 30;
  @Property({ scale: 3 }) weight?: Decimal;
  @Property() gift: boolean = true;
  @Property() level?: Level;
  @Property({ type: 'date' }) born?: string;
  @Property() seen?: Date;
  @Property() photo?: Buffer;
  @Property() settings?: Record<string, unknown>;
  @Property() scores: number[] = [9];
  @Property() address?: Address;
  @Property() homes?: Address[];
  @Property() friend?: Person;
}

describe('binding', () => {
  it('trims all but secrets, and makes an empty string null where it may', () => {
    expect(Person.bind({ name: ' Bo ', nickname: ' ', password: ' p ' })).toMatchObject({
      name: 'Bo',
      nickname: null,
      password: ' p ',
    });
    expect(Person.bind({ name: ' ' }).name).toBe('');
  });

  it('leaves text as it is when a form sends it back with only its line breaks changed', () => {
    const stored = () => Object.assign(new Person(), { name: 'One\nTwo\n' });

    expect(stored().bind({ name: 'One\r\nTwo\r\n' }).name).toBe('One\nTwo\n');
    expect(stored().bind({ name: 'One\r\nToo\r\n' }).name).toBe('One\r\nToo');
  });

  it('keeps or clears a value as its marker says', () => {
    const after = (source: object) =>
      Object.assign(new Person(), { password: 'old', address: new Address() }).bind(source);

    expect(after({ password: '', _password: 'keep' }).password).toBe('old');
    expect(after({ password: '', _password: ['keep', 'clear'] }).password).toBeNull();
    expect(after({ password: 'new', _password: ['keep', 'clear'] }).password).toBe('new');
    expect(after({ 'address.city': 'Oulu', _address: 'clear' }).address).toBeNull();
  });

  it('reports an emptied required field', async () => {
    const person = Person.bind({ name: '', age: '' });
    await person.validate();
    expect(codes(person)).toEqual(['name:blank', 'age:nullable']);
  });

  it('never binds reserved, transient, unbindable or unknown names, whatever is included', () => {
    const source = { id: 1, version: 2, dateCreated: '2024-01-01', lastUpdated: '2024-01-01', admin: 'on', note: 'x' };

    expect(Person.bind({ ...source, other: 1, errors: 1, _admin: '' })).toEqual(new Person());
    expect(Person.bind(source, { include: Object.keys(source) })).toEqual(new Person());
  });

  it('binds an id that asks for it', () => {
    class Country extends Validateable {
      @Property({ bindable: true }) id!: string;
    }
    expect(Country.bind({ id: 'fi' }).id).toBe('fi');
  });

  it('is not led astray by __proto__ or constructor', async () => {
    const person = Person.bind(JSON.parse('{"__proto__":{"admin":true},"constructor":{},"__proto__.x":1,"name":""}'));

    expect(await person.validate()).toBe(false);
    expect([Object.getPrototypeOf(person), person.admin, ({} as any).x]).toEqual([Person.prototype, false, undefined]);
  });

  describe('a value that does not convert', () => {
    it('leaves the field, keeps what was typed, and outlasts validation', async () => {
      const person = Person.bind({ age: '3x' });
      expect(person.hasErrors()).toBe(true);
      expect([await person.validate(), await person.validate(['name']), await person.validate()]).toEqual([
        false,
        true,
        false,
      ]);

      expect(person.age).toBe(30);
      expect(person.errors.allErrors).toMatchObject([
        { code: 'typeMismatch', rejectedValue: '3x', bindingFailure: true },
      ]);
      expect(person.errors.getFieldError('age')?.message).toBe('Age must be a whole number');
    });

    it.each<[string, (person: Person) => unknown]>([
      ['assigning', (person) => (person.age = 31)],
      ['binding again', (person) => person.bind({ age: '30' })],
      ['clearErrors', (person) => person.clearErrors()],
    ])('is forgotten after %s', async (_, repair) => {
      const person = Person.bind({ age: '3x' });
      repair(person);
      expect(await person.validate()).toBe(true);
    });

    it('is forgotten in a nested object after clearErrors on its owner', async () => {
      const person = Person.bind({ address: { city: 'Oulu', zip: 'x' } });
      person.clearErrors();
      expect(await person.validate()).toBe(true);
    });

    it('is not kept when it is a secret', () => {
      expect(Person.bind({ password: 'p\0' }).errors.getFieldError()).toMatchObject({ rejectedValue: undefined });
    });
  });

  it('reads checkboxes and empty choices from their markers', () => {
    expect(Person.bind({ _gift: '', _scores: '' })).toMatchObject({ gift: false, scores: [] });
    expect(Person.bind({ _gift: '' }).bind({ _gift: '', gift: 'on' }).gift).toBe(true);
    expect(Person.bind({ _age: 'number' }).age).toBe(30);
  });

  it('reads the marker of a nested checkbox in either spelling', () => {
    for (const key of ['friend._gift', '_friend.gift']) {
      expect(Person.bind({ 'friend.name': 'Bo' }).bind({ [key]: '' }).friend).toMatchObject({
        name: 'Bo',
        gift: false,
      });
    }
  });

  it('binds what a source says was submitted', () => {
    const params = { name: 'route', [Symbol.for('sangreal.bindingSource')]: () => ({ name: 'form' }) };
    expect(Person.bind(params).name).toBe('form');
  });

  it('takes an enum by value or by name', async () => {
    expect([Person.bind({ level: '1' }).level, Person.bind({ level: 'High' }).level]).toEqual([1, 1]);

    const person = Person.bind({ level: '7' });
    await person.validate();
    expect(codes(person)).toEqual(['level:not.inList']);
  });

  describe('a date in parts', () => {
    const born = (year: string, month: string, day: string) =>
      Person.bind({ born: 'date.struct', born_year: year, born_month: month, born_day: day });

    it('is that day, or null when every part is empty', () => {
      expect([born('1969', '11', '15').born, born('', '', '').born]).toEqual(['1969-11-15', null]);
    });

    it.each([
      ['2024', '2', '30'],
      ['2024', '', '1'],
      ['', '2', '1'],
      ['69', '2', '1'],
    ])('is an error for %p %p %p', (...parts) => {
      expect(codes(born(...parts))).toEqual(['born:typeMismatch']);
    });

    it('may have a time, in the configured zone', async () => {
      const source = { seen: 'date.struct', seen_year: '2024', seen_month: '7', seen_day: '1', seen_hour: '9' };
      const person = await inLocale('en', () => Person.bind(source), { config: { i18n: { timeZone: 'Asia/Tokyo' } } });
      expect(person.seen).toEqual(new Date('2024-07-01T00:00Z'));
    });
  });

  it('keeps a stored time that its own form sends back from the repeated hour', async () => {
    const seen = new Date('2024-10-27T01:30Z');
    const person = await inLocale(
      'de',
      () => Object.assign(new Person(), { seen }).bind({ seen: '2024-10-27T02:30' }),
      {
        config: { i18n: { timeZone: 'Europe/Berlin' } },
      },
    );
    expect([person.seen, codes(person)]).toEqual([seen, []]);
  });

  it('follows the locale, except for a number input or a JSON body', () =>
    inLocale('de', () => {
      expect(String(Person.bind({ weight: '6,6' }).weight)).toBe('6.6');
      expect(codes(Person.bind({ weight: '1.234' }))).toEqual(['weight:typeMismatch']);
      expect(String(Person.bind({ weight: '1.234', _weight: 'number' }).weight)).toBe('1.234');

      const body = markUntrusted({ friend: { weight: '1.234', settings: '{}' } }, { localised: false });
      expect(String(Person.bind(body).friend?.weight)).toBe('1.234');
      expect(Person.bind(body.friend).settings).toBe('{}');
    }));

  describe('a list', () => {
    it.each([
      [{ scores: ['1', '', '2'] }, [1, 2]],
      [{ scores: '1' }, [1]],
      [{ 'scores[]': ['1', '2'] }, [1, 2]],
      [{ 'scores[900]': '2', 'scores[5]': '1' }, [1, 2]],
      [{ scores: ['1', 'x'] }, [9]],
    ])('of values comes from %j', (source, expected) => {
      expect(Person.bind(source).scores).toEqual(expected);
    });

    it('of objects reports errors by position', async () => {
      const person = Person.bind({ 'homes[0].city': 'Oulu', 'homes[7].zip': 'x' });
      expect(person.homes).toEqual([expect.objectContaining({ city: 'Oulu' }), expect.any(Address)]);
      expect(codes(person)).toEqual(['homes[1].zip:typeMismatch']);

      await person.validate();
      expect(codes(person)).toEqual(['homes[1].city:nullable', 'homes[1].zip:typeMismatch']);
    });
  });

  describe('a nested object', () => {
    it('is edited in place, without its unbindable fields', () => {
      const person = Person.bind({ 'address.city': 'Oulu' });
      const { address } = person;

      expect(person.bind({ address: { zip: '90', verified: 'true' } }).address).toBe(address);
      expect({ ...address }).toEqual({ city: 'Oulu', zip: 90, verified: false });
    });

    it('is null when it is optional and its form is empty', () => {
      const emptyForm = { address: { city: '', zip: ' ', _zip: 'number' } };
      expect(Person.bind(emptyForm).address).toBeNull();
      expect(Person.bind({ 'address.city': 'Oulu' }).bind({ address: null }).address).toBeNull();
    });

    it('cannot be a string', () => {
      expect(codes(Person.bind({ address: 'Oulu' }))).toEqual(['address:typeMismatch']);
    });

    it('cannot be endless', () => {
      const source: Record<string, unknown> = { name: 'Bo' };
      source.friend = source;
      expect(() => Person.bind(source)).toThrow(expect.objectContaining({ code: 'E_BINDING_TOO_DEEP' }));
    });
  });

  describe('an upload', () => {
    it('gives bytes to a Buffer and text to a string', () => {
      const text = new MemoryFile(Buffer.from('\uFEFFgrüß', 'utf16le'));
      const image = new MemoryFile(Buffer.from([0x89, 0, 0xff]));

      expect(Person.bind({ photo: image, name: text })).toMatchObject({ photo: image.bytesSync(), name: 'grüß' });
      expect(codes(Person.bind({ name: image, age: text }))).toEqual(['name:typeMismatch', 'age:typeMismatch']);
    });

    it('leaves the stored bytes when no file was chosen, and clears them for null', () => {
      const person = Person.bind({ photo: 'AQI=' });
      person.bind({ photo: new MemoryFile(Buffer.alloc(0), '') }).bind({ photo: '' });

      expect(person.photo).toEqual(Buffer.from([1, 2]));
      expect(person.bind({ photo: 'null' }).photo).toBeNull();
    });

    it('stays a file in a command that asks for one', async () => {
      class ImportCommand extends Command {
        @Property({ maxSize: 2 }) file!: UploadedFile;
        @Property() extras!: UploadedFile[];
      }
      const file = new MemoryFile(Buffer.from('abc'));
      const command = ImportCommand.bind({ file, extras: file });
      await command.validate();

      expect([command.file, command.extras]).toEqual([file, [file]]);
      expect(String(command.errors)).toBe('file: File must have at most 2 bytes (maxSize.exceeded)');
      expect(codes(ImportCommand.bind({ file: { path: '/tmp/other', size: 1 } }))).toEqual(['file:typeMismatch']);
    });
  });

  describe('bindData', () => {
    const source = { name: 'Bo', age: '5', address: { city: 'Oulu', zip: '90' } };
    const bound = (options: object, from: object = source) => {
      const { name, age, address } = bindData(new Person(), from, options);
      return [name, age, address?.city, address?.zip];
    };

    it('honours include and exclude, at any depth', () => {
      expect(bound({ include: 'name' })).toEqual(['Bo', 30, undefined, undefined]);
      expect(bound({ include: [] })).toEqual(['Ann', 30, undefined, undefined]);
      expect(bound({ include: ['age', 'address.city'] })).toEqual(['Ann', 5, 'Oulu', undefined]);
      expect(bound({ include: ['address.*', 'age'], exclude: ['address.city', 'age'] })).toEqual([
        'Ann',
        30,
        undefined,
        90,
      ]);
    });

    it('does not let a part that is held back be cleared with its owner', () => {
      const person = Person.bind({ ...source, homes: [source.address] });
      person.bind({ address: '', homes: [] }, { exclude: ['address.zip', 'homes.zip'] });
      expect([person.address?.zip, person.homes?.[0]?.zip]).toEqual([90, 90]);
    });

    it('reads under a prefix', () => {
      expect(bound({ prefix: 'author' }, { name: 'No', author: source })).toEqual(['Bo', 5, 'Oulu', 90]);
      expect(bound({ prefix: 'a[1]' }, { 'a[1].age': '6', age: '7' })[1]).toBe(6);
      expect(bound({ prefix: 'missing' })[0]).toBe('Ann');
    });

    it('reads a query string', () => {
      expect(Person.bind(new URLSearchParams('scores=1&scores=2&address.city=Oulu'))).toMatchObject({
        scores: [1, 2],
        address: { city: 'Oulu' },
      });
    });

    it('refuses a misspelt name, a plain target, and a source that is a list', () => {
      expect(() => bound({ exclude: ['nmae'] })).toThrow('Person has no property "nmae". Did you mean "name"?');
      expect(() => bound({ exclude: ['address.zpi'] })).toThrow('Address has no property "zpi".');
      expect(() => bindData({}, source)).toThrow(expect.objectContaining({ code: 'E_NOT_BINDABLE' }));
      expect(() => Person.bind([])).toThrow(expect.objectContaining({ code: 'E_INVALID_BINDING', fault: 'input' }));
    });
  });

  it('marks parameters at every depth, invisibly', () => {
    const params = markUntrusted({ album: { songs: [{}] } });

    expect([params, params.album.songs[0], {}, null].map(isUntrusted)).toEqual([true, true, false, false]);
    expect(params).toEqual({ album: { songs: [{}] } });
  });

  it('turns any input into values or readable errors', async () => {
    const steps =
      'name age weight level born born_year seen photo settings scores address homes friend city _gift __proto__ toString [0] []';
    const keys = fc
      .array(fc.constantFrom(...steps.split(' ')), { minLength: 1, maxLength: 3 })
      .map((path) => path.join('.').replaceAll('.[', '['));
    const { source } = fc.letrec((tie) => ({
      source: fc.dictionary(keys, tie('value'), { maxKeys: 5 }),
      value: fc.oneof({ maxDepth: 3 }, fc.jsonValue({ maxDepth: 1 }), fc.constant('date.struct'), tie('source')),
    }));

    const property = fc.asyncProperty(source, async (input) => {
      const person = Person.bind(input as object);
      expect(await person.validate()).toBe(!person.hasErrors());
      for (const { message } of person.errors) expect(message).toMatch(/^[A-Z]\w+ (is|must|cannot)/);
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
