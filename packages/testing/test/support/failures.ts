import fs from 'node:fs';

/** What some code throws, or its promise rejects with. */
export async function failureOf(work: () => unknown) {
  try {
    await work();
  } catch (error) {
    return error;
  }
  throw new Error('It did not fail.');
}

/** The line of source that Jest would show for an error. */
export function lineOf(error) {
  const [, file, line] = /^\s+at (?:.*\()?(.+?):(\d+):\d+\)?$/m.exec(error.stack);
  return fs.readFileSync(file, 'utf8').split('\n')[Number(line) - 1].trim();
}

/** Collects the hooks that a call registers, so that a test can run them and see them fail. */
export function hooksOf(declare: () => unknown) {
  const hooks = { beforeAll: [], beforeEach: [], afterAll: [] };
  const { beforeAll, beforeEach, afterAll } = globalThis;
  const { currentTestName } = expect.getState();

  for (const name of Object.keys(hooks)) globalThis[name] = (hook) => hooks[name].push(hook);
  expect.setState({ currentTestName: undefined });
  try {
    const test = declare();
    const run = async (...names: string[]) => {
      for (const hook of names.flatMap((name) => hooks[name])) await hook();
    };
    return {
      test,
      start: () => run('beforeAll', 'beforeEach'),
      next: () => run('beforeEach'),
      stop: () => run('afterAll'),
    };
  } finally {
    Object.assign(globalThis, { beforeAll, beforeEach, afterAll });
    expect.setState({ currentTestName });
  }
}

/** Why the first test of a suite would fail to start. */
export async function startFailureOf(declare: () => unknown) {
  const { start, stop } = hooksOf(declare);
  return failureOf(start).finally(stop);
}
