import { Ledger } from '../../src/associations/ledger';

const TAGS: any = { kind: 'toMany', shape: 'set', elementColumn: {} };

describe('a ledger', () => {
  it('looks at each member a few times, however many of them leave in turn', () => {
    const members = Array.from({ length: 1000 }, () => ({}));
    let looks = 0;
    const counted = (member: object) => Object.defineProperty({}, 'member', { get: () => (looks++, member) }) as any;

    const ledger = new Ledger(TAGS);
    ledger.stored = members.map(counted);
    for (const member of members) ledger.push(Object.assign(counted(member), { action: 'remove' }));

    const undos = members.map((member) => {
      const undo = ledger.remember();
      ledger.note(member, false);
      return undo;
    });
    expect([ledger.stored, ledger.changes]).toEqual([[], []]);

    for (const undo of undos.reverse()) undo();
    expect([ledger.stored.length, ledger.changes.length]).toEqual([1000, 1000]);
    expect(looks).toBe(2000);
  });

  it('remembers one list, not a copy for each save, while members are only added', () => {
    const ledger = new Ledger(TAGS);
    const given = [{ member: 'first' }];
    ledger.stored = given;

    const lists = new Set();
    const undos = ['a', 'b', 'c'].map((member) => {
      const undo = ledger.remember();
      ledger.stored = [...ledger.stored!, { member }];
      lists.add(ledger.stored);
      return undo;
    });

    expect([lists.size, given.length]).toEqual([1, 1]);
    expect(undos.reverse().map((undo) => (undo(), ledger.stored!.length))).toEqual([3, 2, 1]);
  });
});
