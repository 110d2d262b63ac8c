import { setImmediate as tick } from 'node:timers/promises';
import { temporaryFolder } from '@sangreal/test-support';
import { Application, Context, ContextKey, Inject } from '../../src';

const HOOKS = ['doWithBeans', 'doWithDynamicMethods', 'doWithApplicationContext', 'onStartup', 'onShutdown'];

let events: string[];
beforeEach(() => {
  events = [];
});

const recorder = (name, overrides = {}) => ({
  name,
  ...Object.fromEntries(HOOKS.map((hook) => [hook, () => tick().then(() => void events.push(`${name}.${hook}`))])),
  ...overrides,
});

class BootStrap {
  @Inject() application!: Application;

  async init() {
    events.push(`init in ${this.application.environment}${Context.current().unit ? ', in a unit of work' : ''}`);
  }
  async destroy() {
    events.push('destroy');
  }
}

describe("an application's life", () => {
  it('runs each phase over all plugins before the next, and shuts down in reverse', async () => {
    const plugins = [recorder('a'), recorder('b')];
    const application = new Application({ plugins, artefacts: { bootstrap: [BootStrap] }, environment: 'test' });
    await application.start();
    await Promise.all([application.stop(), application.stop()]);

    expect(events).toEqual([
      ...HOOKS.slice(0, 3).flatMap((hook) => [`a.${hook}`, `b.${hook}`]),
      'init in test, in a unit of work',
      'a.onStartup',
      'b.onStartup',
      'destroy',
      'b.onShutdown',
      'a.onShutdown',
    ]);
  });

  it('names the plugin whose hook threw, and stops those that had begun', async () => {
    const broken = recorder('b', { doWithBeans: () => Promise.reject(new Error('no luck')) });
    const application = new Application({ plugins: [recorder('a'), broken, recorder('c')] });

    await expect(application.start()).rejects.toThrow('The plugin "b" failed in doWithBeans: no luck');
    expect(events).toEqual(['a.doWithBeans', 'b.onShutdown', 'a.onShutdown']);
    expect(() => Context.current()).toThrow('No application is running.');
  });

  it('finishes the shutdown when one step fails', async () => {
    const broken = recorder('b', { onShutdown: () => Promise.reject(new Error('stuck')) });
    const application = await new Application({ plugins: [recorder('a'), broken] }).start();

    await expect(application.stop()).rejects.toThrow('"b" failed in onShutdown: stuck');
    expect(events.at(-1)).toBe('a.onShutdown');
  });

  it('stops the boot on an unknown injected name', async () => {
    class StoreService {
      @Inject() aplication!: Application;
    }

    await expect(new Application({ artefacts: { service: [StoreService] } }).start()).rejects.toThrow(
      'StoreService.aplication asks for the bean "aplication", but there is none. Did you mean "application"?',
    );
  });

  it('takes beans from resources.ts, and their properties from Config', async () => {
    const root = temporaryFolder({
      'app/services/StoreService.ts': `import { Inject } from '@sangreal/core';
        export class StoreService { @Inject() greeting!: string; discount = 0; }`,
      'app/conf/resources.ts': `export default (beans) => beans.value('greeting', 'Hello');`,
      'app/conf/Config.ts': 'export default { beans: { storeService: { discount: 5 } } };',
    });
    const plugin = {
      name: 'rival',
      doWithBeans: (beans) => ['greeting', 'storeService'].forEach((name) => beans.value(name, 0)),
    };
    const application = await new Application({ root, plugins: [plugin] }).start();

    expect({ ...application.beans.get<object>('storeService') }).toEqual({ greeting: 'Hello', discount: 5 });
    await application.stop();
  });

  it('hands what it retained to its replacement, and runs BootStrap once for both', async () => {
    const options = { artefacts: { bootstrap: [BootStrap] }, environment: 'test' };
    const first = await new Application(options).start();
    const kept = first.retain('store', () => new Map());

    const second = await new Application({ ...options, previous: first }).start();
    await first.stop({ replaced: true });
    expect(second.retain('store', () => new Map())).toBe(kept);
    expect(events).toHaveLength(1);

    await second.stop();
    expect(events).toEqual(['init in test, in a unit of work', 'destroy']);
  });
});

describe('a unit of work', () => {
  const NAME = new ContextKey<string>('name');

  it('keeps its values and its application apart from those of another', async () => {
    const applications = [await new Application().start(), await new Application().start()];

    const seen = await Promise.all(
      applications.map((application, index) =>
        application.unitOfWork(async () => {
          Context.current().set(NAME, `unit ${index}`);
          await tick();
          const below = Context.current()
            .child()
            .run(() => Context.current().get(NAME));
          return [below, Context.current().application === application];
        }),
      ),
    );

    expect(seen).toEqual([
      ['unit 0', true],
      ['unit 1', true],
    ]);
    await applications[1].stop();
    expect(Context.current().application).toBe(applications[0]);
    await applications[0].stop();
  });

  it('runs every cleanup, the latest first, even after failures', async () => {
    const listener = (record) => events.push(record.err.message);
    const application = await new Application({ config: { log: { listener } } }).start();

    const work = application.unitOfWork(() => {
      Context.current().onEnd(() => events.push('first'));
      Context.current()
        .child()
        .onEnd(() => Promise.reject(new Error('second')));
      throw new Error('work');
    });

    await expect(work).rejects.toThrow('work');
    expect(events).toEqual(['second', 'first']);
    await application.stop();
  });
});
