import { expectTypeErrors } from '@sangreal/test-support';
import { defineFlow } from 'sangreal/webflow';

it.each([
  [{}, 'at least one state'],
  [{ cart: { on: { next: 'cartt' } } }, 'leads to "cartt", which is no state'],
  [{ cart: { on: { next: 'toString' } } }, 'which is no state'],
  [{ cart: { on: { next: { bind: 'order' } } } }, 'binds "order"'],
  [{ cart: { on: { 'a.b': 'cart' } } }, 'has the event "a.b"'],
  [{ cart: { action() {} } }, 'an action and no events'],
  [{ cart: { on: {}, redirect: '/' } }, 'events and a redirect'],
  [{ cart: { on: {} }, 2: {} }, 'named with a number'],
  [{ cart: { subflow: { states: { done: {} } }, on: {} } }, 'no event for "done"'],
])('refuses %j', (states, message) => {
  expect(() => defineFlow({ states } as any)).toThrow(message);
});

it('has the compiler check states, commands and the flow scope', () => {
  expectTypeErrors(`
    import { Command, Controller } from 'sangreal';
    import { defineFlow, runFlow } from 'sangreal/webflow';

    class AddressCommand extends Command { street!: string }
    const inner = defineFlow({ states: { ask: { on: { ok: 'done' } }, done: {} } });
    defineFlow({ states: { ask: { on: { ok: 'dnoe' } }, done: {} } }); // wrong

    export class ShopController extends Controller {
      buy() {
        return runFlow({
          scope: async () => ({ count: 1 }),
          commands: { address: AddressCommand },
          states: {
            cart: {
              on: {
                a: { bind: 'address', to: 'pay', run: ({ flow }) => flow.address.street.length + flow.count },
                b: 'payy', // wrong
                c: { to: 'nowhere' }, // wrong
                d: { bind: 'adress' }, // wrong
                e: { run: ({ flow }) => flow.cuont }, // wrong
                f: { run: ({ flow }) => flow.address.stret }, // wrong
              },
            },
            ask: { subflow: inner, on: { done: 'cart' } },
            pay: { action: async ({ flow }) => { flow.count++; }, on: { success: 'end' }, catch: [{ error: TypeError, to: 'cart' }] },
            end: { redirect: ({ flow }) => ({ controller: 'shop', action: 'buy', id: flow.count }) },
          },
        });
      }
    }`);
});
