import { urlMappings } from 'sangreal';
import { assertForwardUrlMapping, assertReverseUrlMapping, assertUrlMapping, mapURI, testFor } from 'sangreal/testing';
import { failureOf, lineOf } from '../support/failures';
import { mappings, root } from '../support/shop';

describe('URL mappings', () => {
  testFor(mappings, { root, config: { server: { contextPath: '/shop' } } });

  it('are asserted in both directions', () => {
    assertUrlMapping('/records/7', { controller: 'album', action: 'show', params: { id: 7 } });
    assertUrlMapping('/orders', { controller: 'album', action: 'buy', method: 'POST' });
    assertUrlMapping('/album/echo?a=1', { controller: 'album', action: 'echo', params: { a: 1 } });
    assertUrlMapping('/', { view: '/index' });
    assertUrlMapping(404, { view: '/notFound' });

    expect(mapURI('/artist/show/1.json?x=y')).toEqual({
      controller: 'artist',
      action: 'show',
      params: { id: '1', format: 'json', x: 'y' },
    });
    expect([mapURI('/records/seven'), mapURI('/orders')]).toEqual([null, null]);
  });

  it('fail forwards with where the URL leads, at the line of the test', async () => {
    const error = await failureOf(() => assertForwardUrlMapping('/records/7', { action: 'index' }));

    expect(error.message).toBe(
      "Expected GET /records/7 to lead to { action: 'index' }.\nIt leads to { controller: 'album', action: 'show', params: { id: '7' } }.",
    );
    expect(lineOf(error)).toContain('assertForwardUrlMapping');
    expect(() => assertForwardUrlMapping('/records/7', { params: {} })).toThrow('It leads to');
    expect(() => assertForwardUrlMapping(500, { view: '/error' })).toThrow('No mapping takes it.');
  });

  it('fail in reverse with the link that is made', () => {
    const show = { controller: 'album', action: 'show', params: { id: 7 } };

    assertForwardUrlMapping('/album/show/7', show);
    expect(() => assertReverseUrlMapping('/album/show/7', show)).toThrow('It is /records/7.');
    expect(() => assertUrlMapping('/album/show/7', show)).toThrow('It is /records/7.');
  });

  it('cannot pass with nothing to compare', () => {
    expect(() => assertUrlMapping('/', {})).toThrow('needs a controller, an action, a view or params');
    expect(() => assertUrlMapping('/', { veiw: '/other' })).toThrow('Did you mean "view"?');
  });
});

describe('URL mappings that the test declares', () => {
  testFor(urlMappings((map) => map('/old', { redirect: '/new' })));

  it('are added', () => {
    expect(mapURI('/old')).toEqual({ redirect: '/new', params: {} });
  });
});
