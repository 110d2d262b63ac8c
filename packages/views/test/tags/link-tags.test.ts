import { startViews, useViews } from '../support/views';

const app = useViews({}, { files: { 'package.json': '{ "name": "shop", "version": "1.2.0" }' } });

class Album {
  id = 5;
}

it.each([
  [
    '<g:link controller="album" action="show" id="${1}" elementId="a" class="b">x</g:link>',
    '<a href="/album/show/1" id="a" class="b">x</a>',
  ],
  [
    '<g:link action="show" params="${{ a: 1, b: \'&\' }}" fragment="top"/>',
    '<a href="/album/show?a=1&amp;b=%26#top"></a>',
  ],
  [
    '<g:link resource="${album}" title="${null}" class="${false}" aria-current="${false}" download/>',
    '<a href="/album/show/5" aria-current="false" download></a>',
  ],
  ['<g:link url="${{ action: \'show\', id: 2 }}"/>', '<a href="/album/show/2"></a>'],
  ['<g:link url="mailto:a@b.example" absolute="false"/>', '<a href="mailto:a@b.example"></a>'],
  ['<link:post year="2020" slug="a b" class="c">x</link:post>', '<a href="/blog/2020/a%20b" class="c">x</a>'],
  ['<%= link.post({ year: 2020 }, "<") %>', '<a href="/blog/2020">&lt;</a>'],
  ['<g:createLink action="show" params="${{ a: 1, b: 2 }}"/>', '/album/show?a=1&amp;b=2'],
  ['<%- g.createLink({ action: "show", params: { a: 1, b: 2 } }) %>', '/album/show?a=1&b=2'],
  ['<g:resource dir="css" file="a b.css"/>', '/css/a%20b.css'],
  ['<g:img file="a.png" width="3"/>', '<img src="/images/a.png" width="3" alt="">'],
  ['<g:img uri="https://cdn.example/a.png" alt="A"/>', '<img src="https://cdn.example/a.png" alt="A">'],
  ['<g:javascript src="app.js" defer/>', '<script src="/js/app.js" defer></script>'],
  ['<g:javascript library="htmx"/><g:javascript library="htmx"/>', '<script src="/sangreal/htmx.min.js"></script>'],
  ['<g:javascript>if (a < b) go(`${c}`)</g:javascript>', '<script>if (a < b) go(`${c}`)</script>'],
  ['<g:meta name="app.name"/> <g:meta name="version"/>', 'shop 1.2.0'],
])('renders %s', async (source, expected) => {
  expect(await app.renderIn({}, source, { album: new Album() })).toBe(expected);
});

it('puts the context path before links and files', async () => {
  const { render } = await startViews({}, { config: { server: { contextPath: '/shop' } } });
  expect(await render('<g:link uri="/a"/><g:img uri="/b.png"/>')).toBe(
    '<a href="/shop/a"></a><img src="/shop/b.png" alt="">',
  );
});

it.each([
  'javascript:alert(1)',
  'JaVaScRiPt:alert(1)',
  'vbscript:x',
  'data:text/html,x',
  ' java\tscript:x',
  '\x01javascript:x',
])('lets no tag link to %j', async (url) => {
  const source =
    '<g:link url="${url}"/><g:link href="${url}"/><g:link uri="/" base="${url}"/><g:form url="${url}"/><g:remoteLink url="${url}"/>' +
    '<a href="<g:createLink url="${url}"/>"><g:submitButton name="a" formaction="${url}"/><g:img src="${url}"/>';
  const urls = [...(await app.render(source, { url })).matchAll(/(?:href|action|src|hx-get)="(.*?)"/gs)];

  expect(urls).toHaveLength(9);
  for (const [, found] of urls) expect(['about:', 'https:']).toContain(new URL(found, 'https://shop.example').protocol);
});

it('refuses an attribute name that would become markup', async () => {
  await expect(app.render('<g:link uri="/" attrs="${x}"/>', { x: { 'a onclick': 1 } })).rejects.toMatchObject({
    code: 'E_INVALID_ATTRIBUTE',
  });
});
