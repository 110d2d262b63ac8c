import { Watchdog } from '../../src/connection/pools/watchdog';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

/** Whether a long wait is failed, when the probes end so; the last answer repeats. */
async function aborts(answers: boolean[], patience = 1000) {
  const probe = () => ({ answered: Promise.resolve(answers.length > 1 ? answers.shift()! : answers[0]), cancel() {} });
  const watchdog = new Watchdog(probe, patience);
  const abort = jest.fn();

  watchdog.watch(abort);
  await jest.advanceTimersByTimeAsync(60_000);
  watchdog.stop();
  return abort.mock.calls.length;
}

it('fails a wait once when no probe is answered, but not for a hiccup, nor when it is switched off', async () => {
  expect([await aborts([false]), await aborts([false, false, true]), await aborts([false], 0)]).toEqual([1, 0, 0]);
});
