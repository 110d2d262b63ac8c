import fs from 'node:fs';
import path from 'node:path';
import { filesUnder } from '@sangreal/core';
import { CHECKOUT, copyExamples } from '../support';

describe.each(fs.readdirSync(path.join(CHECKOUT, 'examples')))('the example %s', (name) => {
  const app = copyExamples()(name);

  it('passes its own tests', async () => {
    expect((await app.run('test-app')).output).toMatch(/Tests: +([1-9]\d*) passed, \1 total/);
  }, 300_000);

  it('is tested with the kit alone', () => {
    for (const file of filesUnder(app.path('test'))) {
      const source = fs.readFileSync(file, 'utf8');

      expect(source).toContain("from 'sangreal/testing'");
      expect(source).not.toMatch(/from '(?!\.|sangreal|node:)|createApplication|\bfetch\(/);
    }
  });
});
