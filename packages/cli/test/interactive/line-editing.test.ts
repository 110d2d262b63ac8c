import { findProject } from '../../src/frame/project';
import { complete } from '../../src/interactive/complete';
import { splitWords } from '../../src/interactive/split-words';
import { applicationFolder } from '../support/run-in-process';

describe('splitWords', () => {
  it('keeps quoted spaces and backslashes', () => {
    expect(splitWords(` run-script "my files\\a.ts"  --x='a "b"' '' `)).toEqual([
      'run-script',
      'my files\\a.ts',
      '--x=a "b"',
      '',
    ]);
  });

  it('refuses an open quote', () => {
    expect(() => splitWords('create-app "shop')).toThrow('A quote is not closed.');
  });
});

describe('complete', () => {
  const cwd = applicationFolder({ 'app/domain/Album.ts': '', 'app/domain/Artist.ts': '', 'scripts/SayHello.ts': '' });

  it.each([
    ['create-dom', ['create-domain-class ']],
    ['prod say', ['say-hello ']],
    ['help run-s', ['run-script ']],
    ['run-app --ht', ['--https ']],
    ['run-app --env p', ['production ']],
    ['create-scaffold-controller A', ['Album', 'Artist']],
    ['create-domain-class Song album:Al', ['album:Album ']],
    ['create-domain-class Song sung:dat', ['sung:date', 'sung:datetime']],
    ['run-script scr', ['scripts/']],
    ['run-script scripts/S', ['scripts/SayHello.ts ']],
    ['run-script nowhere/S', []],
  ])('completes "%s"', (line, expected) => {
    expect(complete(line, { cwd, project: findProject(cwd, {}) })[0]).toEqual(expected);
  });
});
