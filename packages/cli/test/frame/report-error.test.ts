import path from 'node:path';
import { frameworkRoot, SangrealError } from '@sangreal/core';
import { CliError } from '../../src/frame/cli-error';
import { describeError } from '../../src/frame/report-error';

const USERS = '    at BootStrap.init (/home/my shop/app/conf/BootStrap.ts:4:11)';
const FRAMEWORKS = `    at boot (${path.join(frameworkRoot(), 'packages', 'core', 'dist', 'application.js')}:1:1)`;
const OTHERS = ['    at x (/home/my shop/node_modules/pg/index.js:1:1)', '    at run (node:async_hooks:346:14)'];

const withFrames = (error: Error, ...frames: string[]) => Object.assign(error, { stack: ['x', ...frames].join('\n') });

describe('describeError', () => {
  it("keeps only the user's frames", () => {
    const error = withFrames(new TypeError('No seed'), ...OTHERS, USERS, FRAMEWORKS);
    expect(describeError(error)).toBe(`TypeError: No seed\n${USERS}`);
  });

  it("finds the user's frames in the cause", () => {
    const cause = withFrames(new Error('No seed'), USERS);
    const error = withFrames(new SangrealError('E_X', 'The hook failed.', { cause }), FRAMEWORKS);
    expect(describeError(error)).toBe(`The hook failed.\n${USERS}`);
  });

  it('gives a foreseen failure one line', () => {
    expect(describeError(withFrames(new SangrealError('E_X', 'No bean.'), FRAMEWORKS))).toBe('No bean.');
    expect(describeError(withFrames(new CliError('E_X', 'It exists.'), USERS))).toBe('It exists.');
    expect(describeError(withFrames(Object.assign(new Error('EACCES'), { syscall: 'open' }), FRAMEWORKS))).toBe(
      'EACCES',
    );
  });

  it("shows the framework's stack for a fault of its own, or on request", () => {
    expect(describeError(withFrames(new Error('Oops'), FRAMEWORKS))).toBe(`Oops\n${FRAMEWORKS}`);
    expect(describeError(withFrames(new CliError('E_X', 'No.'), FRAMEWORKS), { full: true })).toContain(FRAMEWORKS);
  });

  it('copes with a thrown value that is no error', () => {
    expect([describeError('text'), describeError(null)]).toEqual(['text', 'null']);
  });
});
