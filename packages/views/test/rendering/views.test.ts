import fs from 'node:fs';
import path from 'node:path';
import { Plugin } from '@sangreal/core';
import { temporaryFolder, writeFiles } from '@sangreal/test-support';
import { html } from '@sangreal/views';
import { Controller } from '@sangreal/web';
import { startViews, useViews } from '../support/views';

describe('templates', () => {
  const app = useViews({
    'album/list': '<g:render template="row" collection="${list}" var="n" model="${{ mark: \'!\' }}"/>',
    'album/_row': '[<%= n ?? it %><%= mark %><%= outer %>]',
    'shared/_card': '<div><%= body({ inner: "<" }) %></div>',
    _tree: '<%= it.name %><g:render template="tree" collection="${it.children}"/>',
    _forever: '<% await Promise.resolve() %><g:render template="forever"/>',
  });

  it("render with a model, a bean or a collection, and see the caller's model", async () => {
    expect(await app.view('/album/list', { list: Promise.resolve([1, '<']), outer: 'o' })).toBe('[1!o][&lt;!o]');
    expect(await app.view('/album/list', { list: undefined })).toBe('');
    expect(await app.render('<g:render template="/album/row" bean="${7}"/><tmpl:tree it="${{ name: 8 }}"/>')).toBe(
      '[7]8',
    );
    expect(await app.renderer.render({ template: '/album/row', collection: [1, 2] })).toBe('[1][2]');
  });

  it("are also found in the controller's folder", async () => {
    expect(await app.renderIn({}, '<g:render template="row" bean="1"/>')).toBe('[1]');
  });

  it("can show the tag's body", async () => {
    expect(await app.render('<g:render template="/shared/card"><b><%= inner %></b></g:render>')).toBe(
      '<div><b>&lt;</b></div>',
    );
  });

  it("leave a model's own `body` alone", async () => {
    app.views.replaceView('/_post', '<%= body %>');
    expect(await app.render('<g:render template="/post"/>', { body: 'text' })).toBe('text');
  });

  it('may render themselves, but not for ever', async () => {
    expect(await app.renderer.render({ template: '/tree', bean: { name: 'a', children: [{ name: 'b' }] } })).toBe('ab');
    await expect(app.renderer.render({ template: '/forever' })).rejects.toMatchObject({ code: 'E_VIEW_TOO_DEEP' });
  });

  it('name the one that is missing, and the line that asked', async () => {
    await expect(app.render('\n<g:render template="/album/rwo"/>')).rejects.toThrow(
      'inline view:2: There is no template app/views/album/_rwo.ejs. Did you mean "/album/_row"?',
    );
  });
});

describe('finding views', () => {
  it("prefers the application's to a plugin's, and both to a fallback", async () => {
    class NotesPlugin extends Plugin {
      root = temporaryFolder({ 'app/views/a.ejs': 'plugin a', 'app/views/b.ejs': 'plugin b' });
    }
    const file = path.join(temporaryFolder({ 'c.ejs': 'file c' }), 'c.ejs');
    const { views, view } = await startViews({ a: 'own a' }, { plugins: [NotesPlugin] });
    views.addFallback((name) => ({ '/a': { file }, '/c': { file }, '/x/_d': { source: 'text <%= 1 %>' } })[name]);

    expect(await Promise.all(['/a', '/b', '/c', '/x/_d'].map((name) => view(name)))).toEqual([
      'own a',
      'plugin b',
      'file c',
      'text 1',
    ]);
    expect([views.hasTemplate('/x/d'), views.hasTemplate('/x/e'), views.hasView('/c'), views.hasView('/A')]).toEqual([
      true,
      false,
      true,
      false,
    ]);

    views.replaceView('/a', 'replaced');
    expect(await view('/a')).toBe('replaced');
  });

  it('lets no name leave app/views', async () => {
    const { view, render, root } = await startViews(
      { 'a/b': 'b' },
      { files: { 'app/secret.ejs': 's', 'app/_secret.ejs': 's' } },
    );
    expect(await view('/x/../a//b')).toBe('b');

    for (const name of [undefined as any, '../secret', '/../secret', '/a/../../secret', '..\\secret', 'a/b\0']) {
      await expect(view(name)).rejects.toMatchObject({ code: 'E_INVALID_VIEW_NAME' });
      await expect(render('<g:render template="${name}"/>', { name })).rejects.toMatchObject({
        code: 'E_INVALID_VIEW_NAME',
      });
    }
    await expect(view(path.join(root, 'app/secret'))).rejects.toMatchObject({ code: 'E_VIEW_NOT_FOUND' });
  });

  it('compiles a view once, and again after a change', async () => {
    const { application, root, view, views } = await startViews({ a: 'old' });
    const file = path.join(root, 'app/views/a.ejs');
    await view('/a');

    fs.writeFileSync(file, 'new');
    writeFiles(root, { 'app/views/b.ejs': '' });
    expect(await view('/a')).toBe('old');

    await application.plugins.deliverChange({ application, file, kind: 'changed' });
    await application.plugins.deliverChange({ application, file: file.replace(/a\.ejs$/, 'b.ejs'), kind: 'added' });
    expect([await view('/a'), views.hasView('/b')]).toEqual(['new', true]);
  });

  it('compiles all views up front, and lists the broken ones', async () => {
    const { views } = await startViews({ good: 'a', bad: '\n<g:if>', 'x/_worse': '<%= ) %>' });
    expect(views.compileAll().map(({ file, line }) => `${path.basename(file)}:${line}`)).toEqual([
      'bad.ejs:2',
      '_worse.ejs:1',
    ]);
  });

  it('reads a view as editors save it', async () => {
    const text = 'Grüße\r\n<%= 1 -%>\r\n';
    const saved = {
      mark: `\uFEFF${text}`,
      wide: Buffer.from(`\uFEFF${text}`, 'utf16le'),
      old: Buffer.from(text, 'latin1'),
    };
    const { view } = await startViews(saved);
    for (const name of Object.keys(saved)) expect(await view(name)).toBe('Grüße\r\n1');
  });
});

it('renders with no request, in a chosen locale, with whole links', async () => {
  const { render } = await startViews(
    { 'layouts/application': 'unused' },
    { config: { server: { serverURL: 'https://shop.example' } } },
  );
  const source =
    '<g:formatBoolean boolean="true"/> <g:createLink controller="album" action="show" id="1" absolute="true"/><%= flash.a %>';

  expect(await render(source, {}, 'de')).toBe('Ja https://shop.example/album/show/1');
  await expect(render('<g:form uri="/" useToken="true"/>')).rejects.toMatchObject({ code: 'E_NO_REQUEST' });
});

it("has the request's scopes, and gives a controller the tags", async () => {
  class ShopController extends Controller {
    start() {
      this.session.user = 'Ada';
      this.flash.message = html`${'<'} ${this.g.link({ action: 'start' }, 'again')}`;
      return this.redirect({ action: 'show', params: { q: '&' } });
    }
    show() {}
  }
  const { serve } = await startViews(
    { 'shop/show': '<%= [params.q, session.user, request.method, controllerName, actionName] %> <%= flash.message %>' },
    { artefacts: { controller: [ShopController] } },
  );
  const url = await serve();

  const { headers } = await fetch(`${url}/shop/start`, { redirect: 'manual' });
  const cookie = headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .join('; ');
  const response = await fetch(new URL(headers.get('location')!, url), { headers: { cookie } });
  expect(await response.text()).toBe('&amp;,Ada,GET,shop,show &lt; <a href="/shop/start">again</a>');
});
