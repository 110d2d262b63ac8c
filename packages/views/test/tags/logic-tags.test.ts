import { useViews } from '../support/views';

const app = useViews({ _shared: '<%= shared %>' });

async function* stream() {
  yield 1;
  yield 2;
}

it('takes the first branch that holds', async () => {
  const source =
    '<g:if test="${n === 1}">one</g:if>\n <%# c %> <g:elseif test="${n === 2}">two</g:elseif>\n<g:else>many</g:else>!';
  expect(await Promise.all([1, 2, 3].map((n) => app.render(source, { n })))).toEqual(['one!', 'two!', 'many!']);
});

it('counts an empty collection, a promise of false and "false" as false', async () => {
  const source = '<g:unless test="${x}">no</g:unless><g:else>yes</g:else>';
  const results = (values) => Promise.all(values.map((x) => app.render(source, { x })));

  expect(await results([[], new Set(), Promise.resolve(false), 'false', 0, '', null])).toEqual(Array(7).fill('no'));
  expect(await results([[0], {}, Promise.resolve(1), 'a', new Date(0)])).toEqual(Array(5).fill('yes'));
});

it('tests the environment', async () => {
  expect(await app.render('<g:if env="test">a</g:if><g:if env="production" test="${1}">b</g:if>')).toBe('a');
});

it.each([
  ['an array', () => [1, 2], '0:1 1:2 '],
  ['a set', () => new Set([1, 2]), '0:1 1:2 '],
  ['an association', () => ({ then: (resolve) => resolve([1, 2]) }), '0:1 1:2 '],
  ['a lazy query', stream, '0:1 1:2 '],
  ['nothing', () => null, ''],
  ['a lone parameter', () => 'ab', '0:ab '],
])('loops over %s', async (_, make, expected) => {
  const source = '<g:each in="${list}" var="x" status="i"><%= i %>:<%= x %> </g:each>';
  expect(await app.render(source, { list: make() })).toBe(expected);
  expect(
    await app.render('<%= g.each({ in: list, status: "i" }, ({ it, i }) => `${i}:${it} `) %>', { list: make() }),
  ).toBe(expected);
});

it('loops over the entries of a map or an object', async () => {
  const source = '<g:each in="${map}"><%= it.key %>=<%= it.value %></g:each>';
  for (const map of [{ a: 1 }, new Map([['a', 1]])]) expect(await app.render(source, { map })).toBe('a=1');
});

it("keeps a loop's variable inside it", async () => {
  expect(
    await app.render('<g:each in="${a.list}" var="a"><%= a %></g:each><%= a.list %>', { a: { list: [1, 2] } }),
  ).toBe('121,2');
});

it('loses no earlier output when a loop is left from inside a tag', async () => {
  const source = 'a<g:each in="${[1, 2]}"><%= it %><g:link uri="/">x<% break %></g:link></g:each>b';
  expect(await app.render(source)).toBe('a1b');
});

it('collects, filters and repeats', async () => {
  const list = [1, 2, 3];
  expect(await app.render('<g:collect in="${list}" expr="${it * 2}"><%= it %></g:collect>', { list })).toBe('246');
  expect(
    await app.render('<g:findAll in="${list}" expr="${it > 1}" status="i"><%= i %><%= it %></g:findAll>', { list }),
  ).toBe('0213');
  expect(await app.render('<g:set var="i" value="${0}"/><g:while test="${i < 3}"><%= i++ %></g:while>')).toBe('012');
});

it('sets a variable from a value, a body or a bean, for templates too', async () => {
  expect(await app.render('<g:set var="shared"><b><%= "<" %></b></g:set><g:render template="/shared"/>')).toBe(
    '<b>&lt;</b>',
  );
  expect(await app.render('<g:set var="a" bean="application"/><%= a.environment %>')).toBe('test');
  expect(await app.renderIn({}, '<g:set var="a" value="1" scope="request"/><%= request.attributes.a %>')).toBe('1');
  await expect(app.render('<g:set var="a" value="1" scope="sesion"/>')).rejects.toThrow('Did you mean "session"?');
});

it('has each as a function too', async () => {
  const source = [
    '<%= g.if({ test: false }, "a") %><%= g.elseif({ test: true }, "<") %><%= g.else({}, "c") %>',
    '<%= g.unless({ test: [] }, "u") %>',
    '<%= g.collect({ in: [1], expr: async (n) => n + 1 }, ({ it }) => it) %>',
    '<%= g.findAll({ in: [3, 4], expr: (n) => n > 3 }, ({ it }) => it) %>',
    '<% let n = 5 %><%= g.while({ test: () => n < 7 }, () => n++) %>',
    '<%= g.set({ var: "z", value: 9 }) %><%= locals.z %>',
  ];
  expect(await app.render(source.join(''))).toBe('&lt;u24569');
});
