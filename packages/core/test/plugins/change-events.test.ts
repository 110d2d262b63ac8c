import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';
import { Application } from '../../src';

async function hearing(plugins, file, options?) {
  const base = temporaryFolder();
  const heard = [];
  const application = await new Application({
    root: path.join(base, 'shop'),
    environment: 'test',
    plugins: plugins.map((plugin) => ({
      onChange: () => void heard.push(plugin.name),
      onConfigChange: () => void heard.push(`${plugin.name}:config`),
      ...plugin,
      root: path.join(base, plugin.name),
    })),
  }).start();

  const event = { application, file: path.join(base, file), kind: 'changed' as const };
  const outcome = await application.plugins.deliverChange(event, options).catch((error) => error.message);
  await application.stop();
  return { heard, outcome };
}

describe('change events', () => {
  const rules = { name: 'rules', watchedResources: ['./data/**/*.{csv,tsv}'] };

  it.each([
    ['shop/data/a/b.csv', true],
    ['other/data/b.tsv', true],
    ['shop/data/b.txt', false],
    ['elsewhere/data/b.csv', false],
  ])("match %s from the application's or any plugin's folder: %s", async (file, watched) => {
    expect(await hearing([rules, { name: 'other' }], file)).toEqual({
      heard: watched ? ['rules'] : [],
      outcome: watched,
    });
  });

  it('reach the plugin that defined the type of an artefact', async () => {
    const jobs = { name: 'jobs', artefactTypes: [{ name: 'job', folder: 'jobs', suffix: 'Job' }] };
    expect((await hearing([jobs], 'shop/app/jobs/night/TidyJob.ts')).heard).toEqual(['jobs']);
    expect((await hearing([jobs], 'shop/app/jobs/shared.ts')).heard).toEqual([]);
  });

  it('reach observers and their observers once, even in a circle', async () => {
    const plugins = [
      { ...rules, observe: ['b'] },
      { name: 'b', observe: ['a'] },
      { name: 'a', observe: ['rules'] },
    ];
    expect((await hearing([...plugins, { name: 'deaf' }], 'shop/data/x.csv')).heard).toEqual(['rules', 'b', 'a']);
  });

  it('tell every plugin of changed settings', async () => {
    const plugins = [{ name: 'a', configFiles: { Mail: 'mail' } }, { name: 'b' }];
    expect((await hearing(plugins, 'shop/app/conf/Config.ts')).heard).toEqual(['a:config', 'b:config']);
    expect((await hearing(plugins, 'shop/app/conf/Mail.ts')).heard).toEqual(['a:config', 'b:config']);
    expect((await hearing(plugins, 'shop/.env', { config: true })).heard).toEqual(['a:config', 'b:config']);
    expect((await hearing(plugins, 'b/app/conf/Config.ts')).heard).toEqual([]);
  });

  it('name a plugin that fails, after the others have heard', async () => {
    const broken = { ...rules, onChange: () => Promise.reject(new Error('oops')) };
    expect(await hearing([broken, { name: 'next', observe: ['rules'] }], 'shop/data/x.csv')).toEqual({
      heard: ['next'],
      outcome: 'The plugin "rules" failed in onChange: oops',
    });
  });
});
