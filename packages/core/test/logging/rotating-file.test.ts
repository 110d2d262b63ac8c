import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';
import { Application } from '../../src';

async function loggerIn(root: string, file: object) {
  const application = new Application({
    root,
    variables: {},
    config: { log: { format: 'json', console: false, file } },
  });
  await application.prepare();
  return application.logger('shop');
}

const messagesIn = (file: string) =>
  fs
    .readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => Number(JSON.parse(line).msg));

afterEach(() => jest.restoreAllMocks());

it('keeps the newest lines whole and in order, in a bounded number of files that two writers share', async () => {
  const root = temporaryFolder();
  const file = { path: 'logs/shop.log', maxSize: 400, maxFiles: 2 };
  const writers = [await loggerIn(root, file), await loggerIn(root, file)];
  for (let line = 0; line < 100; line++) writers[line % 2].info(String(line));

  const names = fs.readdirSync(path.join(root, 'logs'));
  const files = names.toReversed().map((name) => path.join(root, 'logs', name));
  const kept = files.flatMap(messagesIn);

  expect(names).toEqual(['shop.log', 'shop.log.1', 'shop.log.2']);
  expect(Math.max(...files.map((one) => fs.statSync(one).size))).toBeLessThanOrEqual(400);
  expect(kept.length).toBeGreaterThan(10);
  expect(kept).toEqual(kept.map((_, index) => 100 - kept.length + index));
});

it('falls back on standard output when the file cannot be written, and says so once', async () => {
  const log = await loggerIn(temporaryFolder({ logs: 'a file in the way' }), { path: 'logs/shop.log' });
  const [out, errors] = [process.stdout, process.stderr].map((stream) =>
    jest.spyOn(stream, 'write').mockReturnValue(true),
  );

  log.info('one');
  log.info('two');
  expect(out.mock.calls.map(([line]) => JSON.parse(String(line)).msg)).toEqual(['one', 'two']);
  expect(errors.mock.calls).toEqual([[expect.stringContaining('shop.log cannot be written')]]);
});
