import { Plugin } from '../../src';
import { PluginManager } from '../../src/plugins/plugin-manager';

const order = (...plugins) => new PluginManager(plugins, 'test').all.map(({ name }) => name).join(' ');

describe('the order of plugins', () => {
  it('is as listed, but after dependencies and hints; a hint at an absent plugin is ignored', () => {
    expect(order({ name: 'a' }, { name: 'b' })).toBe('a b');
    expect(order({ name: 'a', dependsOn: { b: '^1.2' } }, { name: 'b', version: '1.3.0' })).toBe('b a');
    expect(order({ name: 'a', loadAfter: ['b', 'absent'] }, { name: 'b' })).toBe('b a');
    expect(order({ name: 'a' }, { name: 'b', loadBefore: ['a', 'absent'] })).toBe('b a');
  });

  it('leaves out a plugin of another environment', () => {
    expect(order({ name: 'a', environments: ['production'] }, { name: 'b', environments: ['test'] })).toBe('b');
  });

  it('lets a plugin stand in for the one that it evicts', () => {
    expect(order({ name: 'user', dependsOn: { old: '^1' } }, { name: 'old' }, { name: 'new', evict: ['old'] })).toBe(
      'new user',
    );
  });

  it("takes a name from the descriptor's class", () => {
    expect(order(class StickyNotesPlugin extends Plugin {})).toBe('sticky-notes');
  });

  it.each([
    [[{ name: 'a', dependsOn: { mail: '*' } }], '"a" needs the plugin "mail". Run "sangreal install-plugin mail".'],
    [
      [
        { name: 'a', dependsOn: { b: '*' } },
        { name: 'b', environments: [] },
      ],
      'does not load in this environment',
    ],
    [
      [
        { name: 'a', dependsOn: { b: '^2' } },
        { name: 'b', version: '1.0.0' },
      ],
      '"a" needs "b" ^2, but 1.0.0 is installed',
    ],
    [
      [
        { name: 'a', loadAfter: ['b'] },
        { name: 'b', dependsOn: { a: '*' } },
      ],
      'each wait for the next: a -> b -> a',
    ],
    [[{ name: 'a' }, { name: 'a' }], 'Two plugins have the name "a"'],
  ])('stops on %j', (plugins, message) => {
    expect(() => order(...plugins)).toThrow(message);
  });
});
