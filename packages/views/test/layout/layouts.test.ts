import { Controller } from '@sangreal/web';
import { startViews, useViews } from '../support/views';

const app = useViews({
  'layouts/main':
    '<title><g:layoutTitle default="Shop & co"/></title>[<g:layoutHead/>]' +
    '<body<g:pageProperty name="body.onload" writeEntireProperty="true"/>>[<g:layoutBody/>]</body>',
  'layouts/parts':
    '<g:pageProperty name="meta.author"/>|<g:pageProperty name="html.lang"/>|<g:pageProperty name="page.side" default="<none>"/>|' +
    '<g:ifPageProperty name="meta.author" equals="A & B">yes</g:ifPageProperty>|<g:layoutBody/>|<%= user %>',
  'layouts/admin': '<meta name="layout" content="main"><nav/><g:layoutBody/>',
  'layouts/wrapped': '<g:applyLayout name="parts"><i><g:layoutBody/></i></g:applyLayout>',
  'layouts/box': '<div title="<g:pageProperty name="heading"/>"><%= size %><g:layoutBody/></div>',
  'layouts/loop': '<meta name="layout" content="loop">',
  _head: '<title>From a template</title>',
});

const page = (layout, head, body) =>
  `<!DOCTYPE html>\n<html><head><meta name="layout" content="${layout}">${head}</head><body>${body}</body></html>\n`;

it('puts the title, the head and the body in their places, escaped once', async () => {
  const source = page('main', '<title><%= t %></title><link rel="x">', '<header><%= t %></header>');
  expect(await app.render(source, { t: 'A & B' })).toBe(
    '<title>A &amp; B</title>[<link rel="x">]<body>[<header>A &amp; B</header>]</body>',
  );
});

it('takes a page with no html, head or body', async () => {
  expect(await app.render('<meta name="layout" content="main"><!-- c --><script>1</script>x')).toBe(
    '<title>Shop &amp; co</title>[]<body>[<!-- c --><script>1</script>x]</body>',
  );
});

it('is not misled by comments, scripts, or a title in the body', async () => {
  const head = '<!-- <title>no</title> --><script>"</head><body>"</script><noscript>a < b</noscript>';
  const body = '<svg><title>icon</title></svg><script>"</body>"</script>';
  expect(await app.render(page('main', head, body))).toBe(
    `<title>Shop &amp; co</title>[${head}]<body>[${body}]</body>`,
  );
});

it('divides a careless page as a browser would', async () => {
  const meta = '<head><meta name="layout" content="main">';
  expect(await app.render(`${meta}<link><h1>a</h1>`)).toContain('[<link>]<body>[<h1>a</h1>]');
  expect(await app.render(`${meta}</head><script>1</script><body>a`)).toContain('[<script>1</script>]<body>[a]');
});

it('reads any case and quoting, and keeps an attribute whole', async () => {
  const source = `<HTML><HEAD><META content='main' NAME=layout /></HEAD><BODY onload='go("a>b")'>x</BODY></HTML>`;
  expect(await app.render(source)).toContain('<body onload="go(&quot;a&gt;b&quot;)">[x]</body>');
});

it('finds a title and a layout that are decided while rendering', async () => {
  expect(await app.render(page('<%= name %>', '<g:render template="/head"/>', ''), { name: 'main' })).toContain(
    '<title>From a template</title>',
  );
});

it('gives a layout the properties, the content blocks and the model', async () => {
  const source = page(
    'parts',
    '<meta name="author" content="A &amp; B">',
    'a<content tag="side"><b><%= user %></b></content>b',
  );
  expect(await app.render(source.replace('<html>', '<html lang="de">'), { user: 'U' })).toBe(
    'A &amp; B|de|<b>U</b>|yes|ab|U',
  );
  expect(await app.render(page('parts', '', ''))).toBe('||&lt;none&gt;|||');
});

it('nests layouts, by meta and by applyLayout', async () => {
  expect(await app.render(page('admin', '<title>T</title>', 'x'))).toBe('<title>T</title>[]<body>[<nav/>x]</body>');
  expect(await app.render(page('wrapped', '', '<content tag="side">s</content>x'))).toBe('||s||<i>x</i>|');
});

it('lays out a body or a template', async () => {
  const source = '<g:applyLayout name="box" params="${{ heading: \'"\' }}" model="${{ size: 2 }}">x</g:applyLayout>';
  expect(await app.render(source)).toBe('<div title="&quot;">2x</div>');
  expect(await app.render('<g:applyLayout name="main" template="/head"/>')).toContain(
    '<title>From a template</title>[]',
  );
});

it('names a missing or circular layout', async () => {
  await expect(app.render(page('mian', '', ''))).rejects.toThrow(
    'no layout app/views/layouts/mian.ejs. Did you mean "/layouts/main"?',
  );
  await expect(app.render(page('loop', '', ''))).rejects.toMatchObject({ code: 'E_CIRCULAR_LAYOUT' });
});

it('chooses by the action, the page, the controller, and then by convention', async () => {
  class ShopController extends Controller {
    static layout = 'declared';
    index() {}
    own() {}
    bare() {}
    text() {}
    forced() {
      return this.render({ view: 'own', layout: 'application' });
    }
  }
  class BlogController extends Controller {
    index() {}
    show() {}
    row() {
      return this.render({ template: 'row' });
    }
  }
  class NewsController extends Controller {
    index() {}
  }

  const layouts = ['declared', 'own', 'blog', 'blog/show', 'application'].map((name) => [
    `layouts/${name}`,
    `${name}(<g:layoutBody/>)`,
  ]);
  const plain = ['shop/index', 'blog/index', 'blog/show', 'blog/_row', 'news/index'].map((name) => [name, 'x']);
  const { serve } = await startViews(
    {
      ...Object.fromEntries([...layouts, ...plain]),
      'shop/own': '<meta name="layout" content="own">x',
      'shop/bare': '<meta name="layout" content="none">x',
      'shop/text': '<%@ page contentType="text/plain" defaultCodec="none" %>\n<%= "<" %>',
    },
    { artefacts: { controller: [ShopController, BlogController, NewsController] } },
  );
  const url = await serve();

  const expected = {
    '/shop/forced': 'application(x)',
    '/shop/own': 'own(x)',
    '/shop': 'declared(x)',
    '/blog/show': 'blog/show(x)',
    '/blog': 'blog(x)',
    '/news': 'application(x)',
    '/blog/row': 'x',
    '/shop/bare': '<meta name="layout" content="none">x',
    '/shop/text': '<',
  };
  for (const [path, text] of Object.entries(expected))
    expect([path, await (await fetch(url + path)).text()]).toEqual([path, text]);
  expect((await fetch(`${url}/shop/text`)).headers.get('content-type')).toBe('text/plain; charset=utf-8');
});
