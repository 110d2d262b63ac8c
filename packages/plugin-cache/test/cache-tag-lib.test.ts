import { randomUUID } from 'node:crypto';
import { describeWithRedis, temporaryFolder } from '@sangreal/test-support';
import { Controller, preventCaching, TagLib, WebRequest } from 'sangreal';
import { boot } from './support';

class Notes {
  all: string[] = [];
  finish = (markup: string) => `${markup}[${this.all}]`;
}

class NoteTagLib extends TagLib {
  static namespace = 'note';
  static tags = { add: { replays: true }, twice: { replays: true } };

  async add({ text = '' }, body) {
    this.finisher(Notes).all.push(text + (await body()));
  }

  async twice(attrs) {
    await this.tagLibs.note.add(attrs);
    await this.tagLibs.note.add(attrs);
  }

  numbered() {
    return this.finisher(Notes).all.push('numbered');
  }

  who() {
    return this.session.name;
  }

  tenant() {
    preventCaching('uses the tenant');
  }

  cookie() {
    return WebRequest.current().request.cookies.theme;
  }
}

class PageController extends Controller {
  index(n: string) {
    this.session.name = this.flash.message = this.request.attributes.nonce = `visitor${n}`;
    return { n, talks: [{ title: 'Talk' }] };
  }

  flow(n: string) {
    this.webRequest.flowPage = { uri: '/page/flow', execution: `visitor${n}` };
    this.render({ view: 'index', model: { n } });
  }
}

/** Serves one page, in which `n` is the number of the visit. Each visit is another visitor's. */
async function serve(page: string, config = {}, artefacts = {}) {
  const { application, logs } = await boot(config, {
    artefacts: { controller: [PageController], taglib: [NoteTagLib], ...artefacts },
    root: temporaryFolder({
      'package.json': '{ "name": "shop" }',
      'app/views/page/index.ejs': page,
      'app/views/page/_who.ejs': '<%= session.name %>',
      'app/views/page/_title.ejs': '<%= title %>',
      'app/views/page/_box.ejs': '<cache:block key="box"><%= n %> <%= body() %></cache:block>',
      'app/views/layouts/main.ejs': '<%= title %>|<g:pageProperty name="page.side" />|<g:layoutBody />',
    }),
  });
  const { url } = await application.beans.get<any>('webServer').listen({ port: 0, host: '127.0.0.1' });
  const visit = async (n: number, action = 'index') => (await fetch(new URL(`/page/${action}?n=${n}`, url))).text();
  return { application, visit, logs };
}

const block = (body: string, key = 'a') => `<cache:block key="${key}"><%= n %> ${body}</cache:block>`;

describe('a cached block', () => {
  it.each([
    ['<g:remoteLink action="index">Go</g:remoteLink>', /^1 <a .*<script src="\/sangreal\/htmx.min.js"/],
    ['<note:add text="a" /><note:add>&lt;<%= "<" %></note:add>', /^1 \[a,&lt;&lt;\]$/],
    ['<note:twice text="a" />', /^1 \[a,a\]$/],
    ['<note:add>out<note:add text="in" /></note:add>', /^1 \[in,out\]$/],
    [block('<note:add text="inner" />', 'b'), /^1 1 \[inner\]$/],
    ['<g:form action="index"><g:submitButton name="go" /></g:form><%= params.n %>', /^1 <form .*1$/],
    ['<g:each in="${talks}" var="session"><g:link><%= session.title %></g:link></g:each>', /^1 <a .*Talk/],
  ])('gives a hit the same page as a miss with %s', async (body, expected) => {
    const { visit, logs } = await serve(block(body));
    const first = await visit(1);

    expect(first).toMatch(expected);
    expect([await visit(2), logs]).toEqual([first, []]);
  });

  it('takes over the effects of a hit inside it', async () => {
    const { visit } = await serve(block(block('<note:add text="${n}" />', 'inner'), '${n > 1}'));
    expect([await visit(1), await visit(2), await visit(3)]).toEqual(['1 1 [1]', '2 1 [1]', '2 1 [1]']);
  });

  it('hands its content to the layout, and keeps its variables to itself', async () => {
    const body = '<content tag="side">Side</content><g:set var="title" value="In" /><% count++ %><%= title + count %>';
    const before = '<meta name="layout" content="main"><g:set var="title" value="Out" /><% let count = 0 %>';
    const { visit } = await serve(`${before}${block(body)} <%= title + count %>`);

    expect([await visit(1), await visit(2)]).toEqual(['Out|Side|1 In1 Out0', 'Out|Side|1 In1 Out0']);
  });

  it('shows its variables to the views that it renders, in whichever way', async () => {
    const ways = `<g:render template="title" /> <%= include('_title') %> <%= g.render({ template: 'title' }) %>`;
    const { visit } = await serve(
      `${block(`<g:set var="title" value="In" />${ways} <%= locals.title %><% locals.late = 1 %>`)} <%= locals.late %>`,
    );
    expect([await visit(1), await visit(2)]).toEqual(['1 In In In In ', '1 In In In In ']);
  });

  it.each([
    [block('<%= session.name %>'), 'uses "session"'],
    [block('<%= flash.message %>'), 'uses "flash"'],
    [block('<script nonce="<%= request.attributes.nonce %>"></script>'), 'uses "request"'],
    [block('<% response.setHeader("X-Seen", "yes") %>'), 'uses "response"'],
    [block('<g:render template="who" />'), 'uses "session"'],
    ['<g:render template="box"><%= session.name %></g:render>', 'uses "session"'],
    [`<% const who = () => session.name %>${block('<%= who() %>')}`, 'uses "session"'],
    [`<% async function all() { return { flash } } %>${block('<%= (await all()).flash.message %>')}`, 'uses "flash"'],
    [block('<note:who />'), 'uses "session"'],
    [block('<note:add><note:who /></note:add>'), 'uses "session"'],
    [block('<note:cookie />'), 'uses "request"'],
    [block('<note:tenant />'), 'uses the tenant'],
    [block('<g:form action="index" useToken="true" />'), 'makes a form token'],
    [block('<g:set var="a" value="b" scope="application" />'), 'sets "a" in the scope "application"'],
    [block('<g:javascript library="htmx" />'), 'loads htmx'],
    [block('<note:numbered />'), 'has a tag of NoteTagLib that uses a finisher'],
  ])('is rendered for each visitor, with one warning, as %s', async (page, reason) => {
    const { visit, logs } = await serve(page);
    const pages = [...(await Promise.all([visit(1), visit(2)])), await visit(3)];

    expect(pages.map((each) => each.slice(0, 2))).toEqual(['1 ', '2 ', '3 ']);
    expect(pages.slice(1).join()).not.toContain('visitor1');
    expect(logs).toEqual([expect.stringContaining(`is not cached, because it ${reason}`)]);
  });

  it("is not kept around a visitor's own block, whether or not that is known to be one", async () => {
    const { visit } = await serve(block(block('<note:who />', 'inner'), '${n > 1}'));
    const pages = [await visit(1), await visit(2), await visit(3)];
    expect(pages).toEqual(['1 1 visitor1', '2 2 visitor2', '3 3 visitor3']);
  });

  it("never shows the key of another visitor's flow", async () => {
    const { visit } = await serve(block('<g:form />'));
    expect(await visit(1, 'flow')).toContain('execution=visitor1');
    expect(await visit(2, 'flow')).toContain('execution=visitor2');
  });
});

describeWithRedis('a block in Redis', (url) => {
  // Its keys expire by themselves.
  const config = {
    redis: { url, prefix: `cache-test-${randomUUID()}:`, timeout: 20_000 },
    cache: { timeToLive: 60_000 },
  };

  it('has its effects in another process, and is rendered afresh by a release that lacks its tags', async () => {
    const page = block('<note:add text="${n}">!</note:add>');
    const [one, other] = [await serve(page, config), await serve(page, config)];
    expect([await one.visit(1), await other.visit(2)]).toEqual(['1 [1!]', '1 [1!]']);

    const next = await serve(block('new'), config, { taglib: [] });
    expect(await next.visit(3)).toBe('3 new');
  });
});
