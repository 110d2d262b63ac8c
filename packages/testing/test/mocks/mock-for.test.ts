import { mockFor } from 'sangreal/testing';
import { endTest } from '../../src/lifecycle/test-end';
import { failureOf, lineOf } from '../support/failures';
import { Album } from '../support/shop';

class Drawer {
  open() {
    return 'really open';
  }
}

class Till extends Drawer {
  constructor() {
    super();
    throw new Error('A mock needs no constructor.');
  }

  static rate() {
    return 1;
  }

  add(amount: number) {
    return amount;
  }

  async pay() {
    return 'really paid';
  }
}

describe('mockFor', () => {
  it('answers demands in turn, inherited and async methods too', async () => {
    const control = mockFor(Till);
    control.demand
      .open(() => 'open')
      .add(2, (amount) => amount * 2)
      .add([0, Infinity], () => 0)
      .pay(() => 'paid');
    const till = control.createMock();

    expect(till).toBeInstanceOf(Till);
    expect([till.open(), till.add(1), till.add(2), till.add(3)]).toEqual(['open', 2, 4, 0]);
    await expect(till.pay()).resolves.toBe('paid');
    control.verify();
  });

  it('fails verify for too few calls, at the line of the demand', async () => {
    const control = mockFor(Till);
    control.demand.add([2, 3], () => 0);
    control.createMock().add(1);

    const error = await failureOf(() => control.verify());
    expect(error.message).toBe('Till.add was demanded at least 2 times, but was called once.');
    expect(lineOf(error)).toBe('control.demand.add([2, 3], () => 0);');
  });

  it.each([
    ['too many', (demand) => demand.add(() => 0), 'Till.add(2) was called, but it was demanded at most once.'],
    ['not demanded', () => undefined, 'Till.add(1) was called, but it was not demanded.'],
    ['forbidden', (demand) => demand.add(0), 'Till.add(1) was called, but it must never be.'],
    [
      'too early',
      (demand) => demand.open(() => '').add(2, () => 0),
      'Till.add(1) was called, but Till.open was demanded first.',
    ],
  ])('refuses a call that is %s, even when the error is caught', (_, declare, message) => {
    const control = mockFor(Till);
    declare(control.demand);
    const till = control.createMock();

    expect(() => [till.add(1), till.add(2)]).toThrow(message);
    expect(() => control.verify()).toThrow(message);
  });

  it('refuses a call that comes too late, unless the order is loose', () => {
    const run = (options) => {
      const control = mockFor(Till, options);
      control.demand.add([0, 1], () => 5).open(() => 'open');
      const till = control.createMock();

      try {
        return [till.open(), till.add(1)];
      } finally {
        control.verify();
      }
    };

    expect(run({ loose: true })).toEqual(['open', 5]);
    expect(() => run({})).toThrow('Till.add(1) was called, but it was demanded before Till.open.');
  });

  it('remembers a failed expect in an answer, but not an error that the answer means to throw', async () => {
    const control = mockFor(Till);
    control.demand.pay(() => Promise.reject(new Error('Declined'))).pay(async () => expect('cash').toBe('card'));
    const till = control.createMock();

    await expect(till.pay()).rejects.toThrow('Declined');
    await till.pay().catch(() => undefined);
    expect(() => control.verify()).toThrow(/card/);
  });

  it('replaces static methods and dynamic finders until the test ends', async () => {
    mockFor(Till).demand.static.rate(() => 2);
    mockFor(Album)
      .demand.static.count(async () => 42)
      .findByTitle(async (title) => ({ title }));

    expect([Till.rate(), await Album.count(), await Album.findByTitle('Blue')]).toEqual([2, 42, { title: 'Blue' }]);
    await endTest();
    expect([Till.rate(), Object.hasOwn(Album, 'count')]).toEqual([1, false]);
  });

  it('fails a test that ends with a demand unmet', async () => {
    mockFor(Till).demand.static.rate(() => 2);
    await expect(endTest()).rejects.toThrow('static Till.rate was demanded once, but was called 0 times.');
  });

  it('refuses an unknown method, a wrong count, a missing answer and what is no class', () => {
    const { demand } = mockFor(Till);

    expect(() => demand.opne(() => '')).toThrow('There is no method Till.opne. Did you mean "open"?');
    expect(() => demand.static.rat(() => 1)).toThrow('Did you mean "rate"?');
    expect(() => demand.add([3, 1], () => 1)).toThrow('is not a number of calls');
    expect(() => demand.add(2)).toThrow('needs a function');
    expect(() => mockFor({})).toThrow('mockFor takes a class');
  });
});
