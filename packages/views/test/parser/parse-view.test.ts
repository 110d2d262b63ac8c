import { checkTags, parseView } from '@sangreal/views';
import { failureOf, useViews } from '../support/views';

const app = useViews({}, { config: { views: { markupPrefixes: ['media'] } } });
const parse = (source) => parseView(source, { file: 'a.ejs', namespaces: ['g'] });

it('gives a tree with the original lines', () => {
  expect(parse('<%# model: X %>a\r\n<g:link\n  id="n${\nx}" absolute><%= y %></g:link>').nodes).toEqual([
    { kind: 'comment', text: ' model: X ', line: 1 },
    { kind: 'text', text: 'a\r\n', line: 1 },
    {
      kind: 'tag',
      namespace: 'g',
      name: 'link',
      line: 2,
      attributes: [
        {
          name: 'id',
          line: 3,
          parts: [
            { kind: 'text', text: 'n', line: 3 },
            { kind: 'expression', code: '\nx', line: 3 },
          ],
        },
        { name: 'absolute', line: 4, parts: [{ kind: 'expression', code: 'true', line: 4 }] },
      ],
      children: [{ kind: 'output', code: ' y ', escaped: true, inScript: false, startsUrl: false, line: 4 }],
    },
  ]);
});

it('finds every misused tag of a view', () => {
  const errors = checkTags(parse('<g:lnik/>\n<g:each>\n<g:else/></g:each>'), app.views.registry);
  expect(errors.map(({ line, code }) => [line, code])).toEqual([
    [1, 'E_UNKNOWN_TAG'],
    [2, 'E_MISSING_ATTRIBUTE'],
    [3, 'E_VIEW_SYNTAX'],
  ]);
});

it.each([
  ['"${ {a: "}"}.a + \'"\' }"', '}&quot;'],
  ['"${`a${1 + 1}` + /}"/.source}"', 'a2}&quot;'],
  ['"${2 > 1 ? "<b>" : 0}"', '&lt;b&gt;'],
  ['\'say "${1}" ${null}\'', 'say &quot;1&quot; '],
  ['"\\${a}"', '${a}'],
  ['"<%= 1 + 1 %>px"', '2px'],
  ['"R&amp;B &laquo; &copy=1 & co"', 'R&amp;B « &amp;copy=1 &amp; co'],
])('reads the attribute %s', async (attribute, expected) => {
  expect(await app.render(`<g:set var="x" value=${attribute}/><%= x %>`)).toBe(expected);
});

it.each([
  '<script>const a = `${b}`; x = c ? d<e:f : 1;</script> ${price}',
  '<feed xmlns:dc="urn:dc"><dc:creator>A</dc:creator></feed>',
  '<media:thumbnail/>',
  '<mailto:a@example.com> <https://example.com> \\n \u2028 `',
])('leaves %j as written', async (source) => {
  expect(await app.render(source)).toBe(source);
});

it('lets a comment hold tags and code', async () => {
  expect(await app.render('a<%-- <g:nothing> <%= x %> --%>b')).toBe('ab');
});

it.each([
  ['\n<g:lnik/>', 2, 'There is no tag <g:lnik>. Did you mean "link"?'],
  ['<g:toString/>', 1, 'There is no tag <g:toString>.'],
  ['\n<sec:ifAllowed>x</sec:ifAllowed>', 2, 'No tag library has the namespace of <sec:ifAllowed>.'],
  ['<link:psot/>', 1, 'Did you mean "post"?'],
  ['\n<g:if test="${a}">\n\n', 2, '<g:if> is never closed. Add </g:if>'],
  ['<g:form>\n<g:textField name="a">\n</g:form>', 2, '<g:textField> is never closed. Add </g:textField>, or end it'],
  ['<g:link>\n</g:lnk>', 2, '</g:lnk> closes nothing. Did you mean "</g:link>"?'],
  ['\n<g:link id="1"', 2, '<g:link> has no closing ">".'],
  ['<g:link id=1/>', 1, 'has no quotes'],
  ['<g:link id="1/>\n', 1, 'has no closing quote'],
  ['<g:link id="1" id="2"/>', 1, 'has "id" twice'],
  ['<g:link\nid="${a +}"/>', 2, 'In the attribute "id" of <g:link>: Unexpected token.'],
  ['<g:link id="${a b}"/>', 1, 'with no "}"'],
  ['\n<%= a', 2, '"<%=" has no "%>".'],
  ['<g:each var="a"></g:each>', 1, '<g:each> needs the attribute "in".'],
  ['<g:each in="${a}" vra="a"/>', 1, 'Did you mean "var"?'],
  ['<g:each in="${a}" var="${b}"/>', 1, 'must be a plain name'],
  ['<g:if test="${a}"/>x<g:else/>', 1, '<g:else> does not follow a <g:if>.'],
  ['a\n<% // note %>\n<%= a b %>', 3, 'Unexpected token.'],
  ['a\n<% if (a) { %>\nb', 2, 'Check that each "{"'],
  ['a\n<% } %>\nb\nc', 2, 'Check that each "{"'],
  ['<p id="<%= a %>"\nclass=b<%= c %>>', 2, 'an attribute that has no quotes'],
  ['<% return %>', 1, 'A view cannot return.'],
  ['<%@ page contenttype="a" %>', 1, 'Did you mean "contentType"?'],
  ['\n<%@ page defaultCodec="nope" %>', 2, 'There is no codec "nope".'],
])('refuses %j at line %d', async (source, line, message) => {
  const error = await failureOf(app.render(source));
  expect(error.message).toContain(message);
  expect(error.message).toMatch(`inline view:${line}: `);
});
