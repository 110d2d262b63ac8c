import { Gate } from '../../src/connection/gate';

describe('a gate that minds only a standstill', () => {
  beforeEach(() => jest.useFakeTimers());
  afterEach(() => jest.useRealTimers());

  it('lets a long queue through while it moves, and gives up once it stands', async () => {
    const gate = new Gate(100, () => new Error('Stuck'), { onlyWhenStuck: true });
    const turns = Promise.allSettled(Array.from({ length: 6 }, () => gate.enter()));

    for (let turn = 0; turn < 4; turn++) {
      jest.advanceTimersByTime(90);
      gate.leave();
    }
    jest.advanceTimersByTime(200);

    expect((await turns).map(({ status }) => status)).toEqual([...Array(5).fill('fulfilled'), 'rejected']);
  });
});
