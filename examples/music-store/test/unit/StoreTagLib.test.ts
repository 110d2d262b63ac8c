import { Decimal } from 'sangreal';
import { applyTemplate, testFor } from 'sangreal/testing';
import { StoreTagLib } from '../../app/taglib/StoreTagLib';

describe('StoreTagLib', () => {
  const { request } = testFor(StoreTagLib);

  it('writes a length in minutes and seconds', async () => {
    expect(await applyTemplate('<store:duration seconds="${185}" />')).toBe('3:05');
  });

  it("writes a price in the visitor's way", async () => {
    request.locale = 'es';
    expect(await applyTemplate('<store:price amount="${amount}" />', { amount: new Decimal('7.5') })).toMatch(
      /^7,50\s€$/,
    );
  });
});
