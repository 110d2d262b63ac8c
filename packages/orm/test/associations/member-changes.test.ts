import fc from 'fast-check';
import { applyChanges } from '../../src/associations/member-changes';

const valuesIn = (shape: string): any => ({ kind: 'values', shape, elementColumn: { codec: { encode: String } } });

describe('applying changes that only add', () => {
  it.each(['set', 'list'])('gives a %s the same members as any other changes do', (shape) => {
    const agrees = (members: number[], added: number[]) => {
      const stored = members.map((member, key) => ({ member, key }));
      const changes: any[] = added.map((member) => ({ action: 'add', member }));

      // A reservation changes no member.
      const expected = applyChanges(valuesIn(shape), stored, [...changes, { action: 'reserved' }]);
      expect(applyChanges(valuesIn(shape), stored, changes)).toEqual(expected);
    };
    fc.assert(fc.property(fc.uniqueArray(fc.nat(12)), fc.array(fc.nat(12), { maxLength: 4 }), agrees), { seed: 11 });
  });
});
