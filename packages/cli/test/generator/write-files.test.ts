import fs from 'node:fs';
import { temporaryFolder } from '@sangreal/test-support';
import { writeFiles } from '../../src/generator/write-files';
import { contentsOf } from '../support/run-in-process';

const answering = (answer: boolean) => ({ available: true, ask: async () => '', confirm: jest.fn(async () => answer) });
const FILES = [
  { to: 'new/a.ts', content: 'A' },
  { to: 'b.ts', content: 'B' },
];

describe('writeFiles', () => {
  it('writes nothing when one file exists and the answer is no', async () => {
    const root = temporaryFolder({ 'b.ts': 'mine' });
    const prompts = answering(false);

    await expect(writeFiles(root, FILES, { force: false, prompts })).rejects.toThrow('b.ts already exists.');
    expect(prompts.confirm).toHaveBeenCalledWith('b.ts already exists. Replace it?');
    expect(fs.readdirSync(root)).toEqual(['b.ts']);
    expect(contentsOf(root)).toEqual({ 'b.ts': 'mine' });
  });

  it.each([
    ['a yes', false, true],
    ['force', true, false],
  ])('replaces a file after %s', async (_, force, answer) => {
    const root = temporaryFolder({ 'b.ts': 'mine' });

    expect(await writeFiles(root, FILES, { force, prompts: answering(answer) })).toEqual([
      { to: 'new/a.ts', replaced: false },
      { to: 'b.ts', replaced: true },
    ]);
    expect(contentsOf(root)).toEqual({ 'new/a.ts': 'A', 'b.ts': 'B' });
  });

  it('leaves a file that is to be kept, even with force', async () => {
    const root = temporaryFolder({ 'b.ts': 'mine' });
    const files = FILES.map((file) => ({ ...file, keepExisting: true }));

    await writeFiles(root, files, { force: true, prompts: answering(true) });
    expect(contentsOf(root)).toEqual({ 'new/a.ts': 'A', 'b.ts': 'mine' });
  });

  it('undoes the earlier writes when a later one fails', async () => {
    const root = temporaryFolder({ 'b.ts': 'mine', blocker: 'a file, not a folder' });
    const files = [...FILES, { to: 'blocker/c.ts', content: 'C' }];

    await expect(writeFiles(root, files, { force: true, prompts: answering(true) })).rejects.toThrow(
      /^blocker\/c\.ts could not be written: .* Nothing was changed\.$/,
    );
    expect(fs.readdirSync(root)).toEqual(['b.ts', 'blocker']);
    expect(contentsOf(root)['b.ts']).toBe('mine');
  });

  it("refuses a path outside the application's folder", async () => {
    const parent = temporaryFolder({ 'shop/package.json': '{}' });
    const files = [...FILES, { to: '../shop-other/c.ts', content: 'C' }];

    await expect(writeFiles(`${parent}/shop`, files, { force: true, prompts: answering(true) })).rejects.toThrow(
      'outside',
    );
    expect(Object.keys(contentsOf(parent))).toEqual(['shop/package.json']);
  });
});
