import { Domain } from 'sangreal';
import { definePropertySet, IllegalPropertyError, PropertySetManager } from 'sangreal/propertyset';
import { boot } from '../support/boot';

const Preferences = definePropertySet({
  theme: { type: 'string', default: 'light', inList: ['light', 'dark'] },
  'page.size': { type: 'int', default: 10, range: [5, 12] },
  errors: { type: 'long', min: 0 },
  ratio: { type: 'double', scale: 1 },
  nickname: { type: 'string', maxSize: 5, validator: async (name) => name !== 'admin' },
  recent: { type: 'object', default: [] },
});

const DEFAULTS = { theme: 'light', 'page.size': 10, errors: null, ratio: null, nickname: null, recent: [] };

describe('definePropertySet', () => {
  let set, preferences;
  beforeEach(() => {
    set = PropertySetManager.getInstance('memory');
    preferences = Preferences.of(set);
  });

  it('reads defaults without storing or sharing them', async () => {
    (await preferences.get('recent')).push(1);
    expect([await preferences.getAll(), await set.getKeys()]).toEqual([DEFAULTS, []]);
  });

  it('stores each key with its declared type, and falls back after null or remove', async () => {
    await preferences.setAll({ theme: 'dark', errors: 2, ratio: 1.96, 'page.size': 5 });
    expect([await set.getString('theme'), await set.getLong('errors'), await set.getDouble('ratio')]).toEqual([
      'dark',
      2n,
      2,
    ]);

    await preferences.set('theme', null);
    await preferences.remove('page.size');
    expect(await preferences.getAll()).toEqual({ ...DEFAULTS, errors: 2n, ratio: 2 });
  });

  it.each([
    ['theme', 'blue', 'not.inList'],
    ['page.size', 13, 'range.toobig'],
    ['errors', -1n, 'min.notmet'],
    ['nickname', 'toolong', 'maxSize.exceeded'],
    ['nickname', 'admin', 'validator.invalid'],
    ['nickname', '', 'blank'],
  ])('refuses %s = %s with %s, and sets nothing', async (key, value, code) => {
    const error = await preferences.setAll({ ratio: 1, [key]: value }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(IllegalPropertyError);
    expect([error.errors.map((each) => each.code), await set.getKeys()]).toEqual([[code], []]);
  });

  it('explains a refusal', async () => {
    await expect(preferences.set('page.size', 1)).rejects.toThrow(/"page.size" is not valid: Page Size .*5/);
    await expect(preferences.set('page.size', '7')).rejects.toThrow('INT takes a whole number');
    await expect(preferences.get('them')).rejects.toThrow('Did you mean "theme"?');
  });

  it('increments from the default, within the constraints', async () => {
    const results = await Promise.allSettled([1, 2, 3].map(() => preferences.increment('page.size')));
    expect(results.map((result: any) => result.value ?? result.reason.code)).toEqual([11, 12, 'E_ILLEGAL_PROPERTY']);
  });

  it.each([
    [{ type: 'strng' }, 'Did you mean "string"?'],
    [{ type: 'int', default: 'x' }, 'INT takes'],
    [{ type: 'string', maxSise: 1 }, 'Did you mean "maxSize"?'],
    [{ type: 'int', email: true }, 'email'],
  ])('refuses the definition %j at once', (definition: any, message) => {
    expect(() => definePropertySet({ a: definition })).toThrow(message);
  });

  it('applies to a domain object or an entity', async () => {
    class User extends Domain {}
    const app = await boot('sqlite::memory:', { domain: [User] });
    const user = await User.create().save();

    await Preferences.of(user).set('theme', 'dark');
    await expect(Preferences.of(user).set('errors', -1)).rejects.toThrow(IllegalPropertyError);
    expect([await Preferences.of(user.id, 'User').get('theme'), await user.propertySet.getKeys()]).toEqual([
      'dark',
      ['theme'],
    ]);
    await app.stop();
  });
});
