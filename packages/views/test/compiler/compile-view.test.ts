import path from 'node:path';
import { SangrealError } from '@sangreal/core';
import ejs from 'ejs';
import fc from 'fast-check';
import { failureOf, useViews } from '../support/views';

const app = useViews({
  'broken/page': '<p>\n<% // a note %><g:if test="${true}">\n<g:render template="row"/></g:if>',
  'broken/_row': '<g:link uri="/">\n<%\n  const a = 1;\n  album.title;\n%></g:link>',
  'ejs/outer': "<%- include('inner', { b: 2 }) %>|<%- await include('/ejs/inner.ejs') %>",
  'ejs/inner': '<%= a %><%= locals.b %>',
});

describe('the language', () => {
  it('gives what EJS itself gives', async () => {
    const piece = fc.constantFrom(
      ...['a', ' ', '\t', '\n', '\r\n', '"', '\\', '<b>', '${x}', '<%% x %>', '%%>', '<%# note %>', '<%# n -%>'],
      ...[
        '<%= x %>',
        '<%- x %>',
        '<%= x -%>',
        '<%= n; %>',
        '<%= none %>',
        '<%- none %>',
        '<%= list %>',
        '<%= x // c %>',
      ],
      ...['<%_ n++ _%>', '<% n++ // c %>', '<% n++ -%>', '<% if (n % 2) { %>y<% } else { %>z<% } %>'],
      '<% list.forEach(function (e) { %>[<%= e %>]<% }) %>',
    );
    const model = { x: `<'a' & "b">`, n: 0, none: null, list: [1, '<'] };

    await fc.assert(
      fc.asyncProperty(fc.array(piece, { maxLength: 10 }), async (pieces) => {
        const source = pieces.join('');
        expect(await app.render(source, model)).toBe(ejs.render(source, model).replaceAll('&#34;', '&quot;'));
      }),
      { seed: 7, numRuns: 200 },
    );
  });

  it("has EJS's include and locals", async () => {
    expect(await app.view('/ejs/outer', { a: 1 })).toBe('12|1');
  });

  it('keeps statements apart that have no semicolons', async () => {
    expect(await app.render('<% let a = 2\nawait a\nawait(await a) %><%= (await a) ** 2 %>')).toBe('4');
  });
});

describe('names', () => {
  it("reads as undefined what the model lacks, Node's globals included", async () => {
    const source = '<%= [missing, process, require, globalThis, constructor, toString].map((x) => typeof x) %>';
    expect(await app.render(source)).toBe(Array(6).fill('undefined').join());
  });

  it("has JavaScript's globals, unless the model uses their names", async () => {
    expect(await app.render('<%= Math.max(1, 2) %> <%= JSON %> <%= session %>', { JSON: 'j', session: 's' })).toBe(
      '2 j s',
    );
  });

  it('keeps an assignment out of the model and the next render', async () => {
    const model = { a: 1 };
    const source = '<%= leak %><% leak = "x"; a = 2 %><%= leak + a %>';
    expect([await app.render(source, model), await app.render(source, model), model]).toEqual(['x2', 'x2', { a: 1 }]);
  });

  it("lets no model's value change how a view is compiled or escaped", async () => {
    const model = { escapeFn: String, include: 'i', $$print: String, delimiter: '?', settings: { views: '/' }, x: '<' };
    expect(await app.render('<%= x %><%= include %><%= typeof escapeFn %>', model)).toBe('&lt;ifunction');
  });

  it("sees the getters of the model's class", async () => {
    class Model {
      #total = 3;
      get total() {
        return this.#total;
      }
    }
    expect(await app.render('<%= total %>', new Model())).toBe('3');
  });

  it('lets a view declare a name that the model has', async () => {
    expect(
      await app.render('<% const a = 2; var b = 3; function g() { return 4 } %><%= a + b + g() %>', { a: 0 }),
    ).toBe('9');
  });
});

describe('promises', () => {
  it('awaits them in output and in attributes', async () => {
    const model = { a: Promise.resolve('<'), lazy: { then: (resolve) => resolve(7) } };
    const source = '<%= a %> <%- a %> <%= [a, a] %> <g:createLink uri="/x/${lazy}"/> <%= await lazy + 1 %>';
    expect(await app.render(source, model)).toBe('&lt; < &lt;&lt; /x/7 8');
  });

  it('reads a loaded association without calling then', async () => {
    const then = jest.fn((resolve) => resolve({ name: 'late' }));
    const association = (loaded) => ({
      then,
      [Symbol.for('sangreal.loaded')]() {
        return loaded ?? this;
      },
    });

    const model = { a: association({ name: 'now' }), b: association(undefined) };
    expect(await app.render('<%= (await a).name %> <%= (await b).name %>', model)).toBe('now late');
    expect(then).toHaveBeenCalledTimes(1);
  });

  it('runs tags inside a plain callback, but refuses a promise there', async () => {
    const source = '<% list.forEach((x) => { %>\n<g:link uri="/"><%= x %></g:link><% }) %>';
    expect(await app.render(source, { list: [1] })).toBe('\n<a href="/">1</a>');

    const list = [Promise.resolve(1)];
    expect(await failureOf(app.render(source, { list }))).toMatchObject({ code: 'E_VIEW_PROMISE', line: 2 });
  });

  it('refuses output that an async callback would lose', async () => {
    const error = await failureOf(app.render('<% list.forEach(async (x) => { %>\n<%= x %><% }) %>'));
    expect(error.message).toContain('Output inside an async callback would be lost.');
  });

  it('keeps overlapping renders apart', async () => {
    const source = '<g:each in="${[1, 2]}"><g:link uri="/${name}"><%= await name %></g:link></g:each>';
    const pages = await Promise.all(['a', 'b'].map((name) => app.render(source, { name: Promise.resolve(name) })));
    expect(pages).toEqual(['<a href="/a">a</a>'.repeat(2), '<a href="/b">b</a>'.repeat(2)]);
  });
});

describe('an error while rendering', () => {
  it('gives the innermost file and its exact line, once', async () => {
    const file = path.join(app.root, 'app/views/broken/_row.ejs');
    const error = await failureOf(app.view('/broken/page'));

    expect(error).toMatchObject({ name: 'TypeError', file, line: 4 });
    expect(error.message).toBe(`${file}:4: Cannot read properties of undefined (reading 'title')`);
    expect(error.stack).toContain(`${path.join(app.root, 'app/views/broken/page.ejs')}:3:`);
  });

  it('stays the same object, with the line that waited for it', async () => {
    const cause = new RangeError('No connection');
    const error = await failureOf(app.render('\n\n<%= load() %>', { load: () => Promise.reject(cause) }));
    expect(error).toBe(cause);
    expect(error.message).toBe('inline view:3: No connection');
  });

  it("adds no path to a message that is meant for the request's sender", async () => {
    const load = () => Promise.reject(new SangrealError('E_BAD', 'Bad sort key.', { fault: 'input' }));
    expect(await failureOf(app.render('<%= load() %>', { load }))).toMatchObject({ message: 'Bad sort key.', line: 1 });
  });

  it('blames a tag, not the end of its body', async () => {
    expect(await failureOf(app.render('<g:form method="x">\n<%= 1 %>\n</g:form>'))).toMatchObject({ line: 1 });
  });

  it('wraps what is no error', async () => {
    expect(await failureOf(app.render('\n<% throw "no" %>'))).toMatchObject({ code: 'E_VIEW', line: 2, cause: 'no' });
  });
});

it('lets no value start a plain href with a script, unless it is marked raw', async () => {
  const source = `<a title="a=<%= x %>" href="<%= x %>" <%= 'b' %>><img src='<%= raw(x) %>'><a href="/go?to=<%= x %>"><a href="<%= y %>">`;
  expect(await app.render(source, { x: 'javascript:x', y: Promise.resolve('/a?b&c') })).toBe(
    `<a title="a=javascript:x" href="about:invalid" b><img src='javascript:x'><a href="/go?to=javascript:x"><a href="/a?b&amp;c">`,
  );
});
