import { temporaryFolder } from '@sangreal/test-support';
import { testFor } from 'sangreal/testing';
import { testFlow, WebflowPlugin } from 'sangreal/webflow';
import { ARTEFACTS, FILES, ShopController } from './support';

const subject = testFor(ShopController, {
  root: temporaryFolder(FILES),
  plugins: [WebflowPlugin],
  artefacts: Object.values(ARTEFACTS).flat(),
});
const { startFlow, signalEvent } = testFlow(subject, 'buy');

it('drives a flow, and says where it stands', async () => {
  expect(await startFlow()).toMatchObject({ state: 'address', ended: false });
  expect((await signalEvent('next', { street: 'x' })).state).toBe('address');
  expect(subject.model.address).toFailConstraint('street', 'minSize');

  expect(await signalEvent('next', { street: 'Pine' })).toMatchObject({
    state: 'confirm',
    flow: { address: { street: 'Pine' } },
    conversation: { visits: 1 },
  });
  expect(subject.view).toBe('/shop/buy/confirm');
  expect(await signalEvent('pay')).toMatchObject({ state: 'thanks', ended: true });
  expect(subject.response).toHaveContent('Thanks Pine');
});

it('stops at an end state that redirects, and fails for an unknown event', async () => {
  await startFlow();
  await expect(signalEvent('nxet')).rejects.toThrow('status 400');

  expect(await signalEvent('cancel')).toMatchObject({ state: 'cancelled', ended: true });
  expect(subject.response.redirectedUrl).toMatch(/^\/shop\/home/);
});
