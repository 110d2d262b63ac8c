import path from 'node:path';
import { CHECKOUT, createApp, Program, type Result, type TestApplication } from '../support';
import { marksIn, readBundles } from './marked-files';

const FILES = readBundles('sources.txt', 'views.txt');
const MARKS = marksIn(FILES);

describe('an application with one mistake on each marked line', () => {
  let app: TestApplication;
  let result: Result;
  const reportedAt = (place: string) => result.stdout.split('\n').filter((line) => line.startsWith(`${place}: `));

  beforeAll(async () => {
    app = await createApp(FILES);
    result = await app.attempt('check');
  }, 120_000);

  it.each(MARKS)('is told at $place: $text', ({ place, kind, text }) => {
    expect(reportedAt(place)).toEqual([expect.stringContaining(text)]);
    expect(reportedAt(place)[0]).toContain(`${place}: ${kind}: `);
  });

  it('is told of nothing else, and fails', () => {
    const count = (wanted: string) => MARKS.filter(({ kind }) => kind === wanted).length;
    const others = result.output
      .split('\n')
      .filter((line) => !MARKS.some(({ place }) => line.startsWith(`${place}: `)));

    expect(others.join('')).toBe(`Found ${count('error')} errors and ${count('warning')} warnings.`);
    expect(result.status).toBe(1);
  });

  it('is checked without a database or BootStrap', () => {
    expect(app.has('db')).toBe(false);
  });

  it.each(['typescript', 'typescript-native'])(
    'has the mistakes in its code found by the plain tsc of %s',
    async (name) => {
      const tsc = path.join(CHECKOUT, 'node_modules', name, 'bin/tsc');
      const { stdout } = await new Program(process.execPath, [tsc, '--pretty', 'false'], { cwd: app.root }).finish();

      // These take more than types to find.
      const forCheck = /\.ejs|UrlMappings|no bean|message file|model lacks/;
      const expected = MARKS.filter(({ place, text }) => !forCheck.test(place + text)).map(({ place }) => place);
      const found = [...stdout.matchAll(/^(\S.*?)\((\d+),/gm)].map(([, file, line]) => `${file}:${line}`);
      expect(found.sort()).toEqual(expected.sort());

      expect(stdout).toContain(
        "Property 'findByTitel' does not exist on type 'typeof Album'. Did you mean 'findByTitle'?",
      );
      expect(stdout).toContain("Argument of type 'string' is not assignable to parameter of type 'number'.");
      expect(stdout).toMatch(/Type '"shwo"' is not assignable to type '[^']*"show"/);
      expect(stdout).not.toMatch(/'\$[A-Z]/);
    },
    120_000,
  );
});
