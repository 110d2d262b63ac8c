import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';
import { Application, Inject, type ApplicationOptions, type Plugin } from '../../src';

const RULES: Plugin = {
  name: 'rules',
  artefactTypes: [{ name: 'rule', folder: 'rules', suffix: 'Rule', scope: 'prototype', reloadsInPlace: true }],
};

const newRule = (word: string) =>
  class PriceRule {
    word = word;
  };

/** An application with one rule, whose file's exports the test can change. */
async function boot({ plugins = [], ...options }: ApplicationOptions = {}) {
  const root = temporaryFolder({ 'app/rules/PriceRule.ts': '' });
  const exports: Record<string, unknown> = { PriceRule: newRule('old') };
  const application = new Application({ root, load: () => exports, plugins: [RULES, ...plugins], ...options });
  await application.start();

  const replace = (PriceRule: unknown) => {
    exports.PriceRule = PriceRule;
    return application.replaceArtefacts([path.join(root, 'app/rules/PriceRule.ts')]);
  };
  return { application, replace, bean: () => application.beans.get<any>('priceRule') };
}

describe('replacing an artefact in a running application', () => {
  it('changes the artefact and its bean, which keeps its settings', async () => {
    const { application, replace, bean } = await boot({ config: { beans: { priceRule: { rate: 5 } } } });
    const type = newRule('new');

    expect(replace(type)).toEqual([expect.objectContaining({ value: type })]);
    expect(application.artefact('rule', 'price')!.value).toBe(type);
    expect(bean()).toMatchObject({ word: 'new', rate: 5 });
  });

  it('leaves the old one when the new one asks for an unknown bean', async () => {
    const { replace, bean } = await boot();
    class PriceRule {
      @Inject() missing!: unknown;
    }

    expect(() => replace(PriceRule)).toThrow('"missing"');
    expect(bean().word).toBe('old');
  });

  it('is refused when another bean holds an instance', async () => {
    class ShopService {
      @Inject() priceRule!: unknown;
    }
    const { replace, bean } = await boot({ artefacts: { service: [ShopService] } });

    expect(replace(newRule('new'))).toBeUndefined();
    expect(bean().word).toBe('old');
  });

  it.each([
    ['refused', {}, undefined],
    ['allowed', { observe: ['rules'], onChange() {} }, 1],
  ])('is %s when a plugin that listed the artefacts at the boot has %j', async (_, members, count) => {
    const doWithApplicationContext = (application: Application) => void application.artefacts('rule');
    const { replace } = await boot({ plugins: [{ name: 'audit', doWithApplicationContext, ...members }] });

    expect(replace(newRule('new'))?.length).toBe(count);
  });
});
