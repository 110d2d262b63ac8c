import { Errors } from '@sangreal/validation';
import fc from 'fast-check';
import { parseFragment } from 'parse5';
import { useViews } from '../support/views';

const app = useViews({
  'album/_echo': '<%= it %>',
  'layouts/all':
    '<g:layoutTitle/><g:layoutHead/><g:layoutBody/><p title="<g:pageProperty name="meta.a"/>"<g:pageProperty name="body.class" writeEntireProperty/>>' +
    '<g:pageProperty name="given"/><g:pageProperty name="page.side"/><g:ifPageProperty name="given"><%= x %></g:ifPageProperty></p>',
});

const EXTRA = 'title="${x}" data-a="(${x})"';
const TARGET = 'controller="album" action="show" id="${x}" params="${{ [x]: x }}" fragment="${x}" ' + EXTRA;
const FIELD = 'name="${x}" id="${x}" value="${x}" ' + EXTRA;
const REMOTE = 'update="${{ success: x, failure: x }}" confirm="${x}"';
const pair = (tag, attrs) => `<g:${tag} ${attrs}><%= x %></g:${tag}>`;

/** Each tag, with the text `x` in every place that takes text. */
const USES = {
  set: '<g:set var="a" value="${x}"/><%= a %><g:set var="b"><%= x %></g:set><%= b %><g:textField name="b" value="${b}" title="(${b})"/>',
  if: pair('if', 'test="${1}"'),
  elseif: `<g:if test="\${0}"/>${pair('elseif', 'test="${1}"')}`,
  else: `<g:if test="\${0}"/>${pair('else', '')}`,
  unless: pair('unless', 'test="${0}"'),
  while: '<% let n = 0 %>' + pair('while', 'test="${n++ < 1}"'),
  each: '<g:each in="${[x]}"><%= it %></g:each><%= g.each({ in: [x] }, ({ it }) => it) %>',
  collect: '<g:collect in="${[1]}" expr="${x}"><%= it %></g:collect>',
  findAll: '<g:findAll in="${[x]}" expr="${1}"><%= it %></g:findAll>',

  link:
    pair('link', TARGET + ' elementId="${x}"') +
    '<%= g.link({ url: `/${x}` }, x) %><link:post year="${x}" class="${x}"/>',
  createLink: '<a href="<g:createLink uri="${x}"/>"><g:createLink url="${x}"/></a>',
  resource: '<a href="<g:resource dir="${x}" file="${x}" base="${x}"/>"></a>',
  img: '<g:img file="${x}" alt="${x}"/><g:img uri="https://a.example/${x}"/>',
  javascript: '<g:javascript src="${x}" title="${x}"/><g:javascript>"<%= x %>"; <%= encodeAsJSON(x) %></g:javascript>',
  meta: '<% application.metadata.description = x %><g:meta name="description"/>',
  paginate: `<g:paginate total="30" offset="10" prev="\${x}" next="\${x}" ${TARGET}/><g:paginate total="30"/>`,
  sortableColumn: `<table><tr><g:sortableColumn property="\${x}" class="\${x}" ${TARGET}/></tr></table>`,

  form: pair('form', TARGET + ' name="${x}"') + '<g:form uri="/" method="get" params="${{ q: x }}"/>',
  uploadForm: pair('uploadForm', TARGET),
  field: `<g:field type="\${x}" ${FIELD}/><g:field type="number" ${FIELD}/>`,
  textArea: `<g:textArea ${FIELD}/>` + pair('textArea', 'name="a"'),
  radioGroup: `<g:radioGroup values="\${[x]}" labels="\${[x]}" ${FIELD}/>`,
  select: `<g:select from="\${[x, { id: x, toString: () => x }]}" noSelection="\${{ [x]: x }}" multiple ${FIELD}/>`,
  datePicker:
    '<g:datePicker name="${x}" id="${x}" value="2020-01-01" years="${[]}" noSelection="${x}" aria-label="${x}" precision="year"/>',
  actionSubmit: '<g:actionSubmit value="${x}" action="${x}"/>',
  ...Object.fromEntries(
    ['textField', 'passwordField', 'hiddenField', 'checkBox', 'radio', 'submitButton'].map((tag) => [
      tag,
      `<g:${tag} ${FIELD}/>`,
    ]),
  ),
  ...Object.fromEntries(
    ['localeSelect', 'timeZoneSelect', 'currencySelect'].map((tag) => [
      tag,
      `<g:${tag} from="\${[]}" noSelection="\${x}" ${FIELD}/>`,
    ]),
  ),

  hasErrors: pair('hasErrors', 'bean="${errors}"') + '<%= g.hasErrors({ bean: errors }, x) %>',
  eachError: '<g:eachError bean="${errors}"><%= it %><g:message error="${it}"/></g:eachError>',
  renderErrors: `<g:renderErrors bean="\${errors}" ${EXTRA}/>`,
  fieldError: '<g:fieldError bean="${errors}" field="a"/>',
  fieldValue: '<g:fieldValue bean="${{ a: x }}" field="a"/>',
  message:
    '<g:message code="${x}"/><g:message code="none" default="{0}" args="${[x]}"/>' + pair('message', 'code="none"'),
  formatDate: `<g:formatDate date="\${0}" format="'\${x.replaceAll("'", "''")}'"/>`,
  formatNumber: `<g:formatNumber number="1" format="'\${x.replaceAll("'", "''")}'0"/>`,
  formatBoolean: '<g:formatBoolean boolean="true" true="${x}"/>',
  encodeAs: ['HTML', 'JSON', 'JavaScript', 'URL'].map((codec) => pair('encodeAs', `codec="${codec}"`)).join(''),

  render: '<g:render template="echo" bean="${x}"/><tmpl:echo it="${x}"/>',
  applyLayout:
    '<g:applyLayout name="all" params="${{ given: x }}"><head><title><%= x %></title><meta name="a" content="<%= x %>"></head>' +
    `<body class='<%= x %>'><%= x %><content tag="side"><%= x %></content></body></g:applyLayout>`,
  layoutTitle: '<g:layoutTitle default="${x}"/>',
  pageProperty:
    '<g:pageProperty name="a" default="${x}"/><p<g:pageProperty name="a" default="${x}" writeEntireProperty/>></p>',

  remoteLink: pair('remoteLink', `${TARGET} ${REMOTE}`),
  formRemote: pair('formRemote', `${TARGET} ${REMOTE}`),
  remoteField: `<g:remoteField name="\${x}" value="\${x}" paramName="\${x}" ${TARGET} ${REMOTE}/>`,
};

// These write only URLs, or encode on purpose, so the text does not come out as it went in.
const ENCODED = ['createLink', 'resource', 'encodeAs'];
const PLAIN = 'qPLAINq';

const PIECES = [
  '<',
  '>',
  '"',
  "'",
  '&',
  '&amp;',
  '&lt;',
  ' ',
  '=',
  '`',
  '/',
  '\\',
  '{',
  '$&',
  '${1}',
  '<%= 1 %>',
  '<!--',
  '-->',
  '<b>',
  '" onclick="',
  "' onclick='",
  '</script>',
  '</textarea>',
  '</title>',
  '</head>',
  '<content tag="side">',
  '<meta name="layout" content="no">',
  'é',
  '😀',
];
const text = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 6 })
  .map((pieces) => `q${pieces.join('')}q`);

/** What a browser makes of a tag: its elements and attribute names, and every text in it. */
async function parsed(source: string, x: string) {
  const errors = new Errors('thing');
  errors.rejectValue('a', 'own', [x], '{0}');

  const shape: string[] = [];
  const texts: string[] = [];
  const visit = (node: any, depth: number) => {
    shape.push(`${depth} ${node.nodeName} ${node.attrs?.map(({ name }) => name) ?? ''}`);
    texts.push(node.value ?? '', ...(node.attrs?.map(({ value }) => value) ?? []));
    for (const child of node.childNodes ?? []) visit(child, depth + 1);
  };
  visit(parseFragment(await app.renderIn({ q: x, sort: x }, source, { x, errors })), 0);
  return { shape, texts };
}

it('covers every tag', () => {
  const covered = Object.values(USES).join('') + '<g:layoutHead<g:layoutBody<g:ifPageProperty';
  expect(app.views.registry.namesIn('g').filter((name) => !covered.includes(`<g:${name}`))).toEqual([]);
});

it.each(Object.entries(USES))('lets no text become markup in %s, and escapes it exactly once', async (name, source) => {
  const plain = await parsed(source, PLAIN);
  const isWhole = new RegExp(`^(\\(?${PLAIN}\\)?)+1?$`);
  const whole = ENCODED.includes(name) ? [] : plain.texts.flatMap((found, at) => (isWhole.test(found) ? [at] : []));
  expect(whole.length > 0 || ENCODED.includes(name)).toBe(true);

  await fc.assert(
    fc.asyncProperty(text, async (x) => {
      const { shape, texts } = await parsed(source, x);
      expect(shape).toEqual(plain.shape);
      for (const index of whole) expect(texts[index]).toBe(plain.texts[index].replaceAll(PLAIN, () => x));
    }),
    { seed: 5, numRuns: 40 },
  );
});
