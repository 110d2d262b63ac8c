import { bindCommand, Command, Property } from '@sangreal/validation';
import { urlMappings } from '@sangreal/web';
import { useViews } from '../support/views';

const app = useViews(
  {},
  { artefacts: { urlMappings: [urlMappings((map) => map('/albums', { resources: 'album' }))] } },
);
const artists = [
  { id: 1, name: 'A & B', password: 'p' },
  { id: 2, name: 'C', retired: true },
];

class OrderCommand extends Command {
  @Property({ maxSize: 3 }) title!: string;
  @Property({ type: 'float' }) weight!: number | null;
  @Property({ maxSize: 1 }) tags!: string[] | null;
  @Property() count!: number | null;
  @Property({ secret: true, minSize: 9 }) pin!: string | null;
}

it.each([
  [
    '<g:form uri="/a" name="f" class="c">x</g:form>',
    '<form action="/a" method="post" name="f" id="f" class="c">x</form>',
  ],
  [
    '<g:form controller="album" action="update" id="1" elementId="e"/>',
    '<form action="/albums/1" method="post" id="e"><input type="hidden" name="_method" value="PUT"></form>',
  ],
  [
    '<g:form uri="/a" method="get" params="${{ q: \'&\' }}"/>',
    '<form action="/a" method="get"><input type="hidden" name="q" value="&amp;"></form>',
  ],
  ['<g:uploadForm uri="/a"/>', '<form action="/a" method="post" enctype="multipart/form-data"></form>'],
  [
    '<g:textField name="a" value="${0}" required="" disabled="false" hidden="${\'\'}" readonly="${true}"/>',
    '<input type="text" name="a" id="a" value="0" required readonly>',
  ],
  ['<g:passwordField name="a" value="secret"/>', '<input type="password" name="a" id="a">'],
  ['<g:hiddenField name="a" id="b" value="${false}"/>', '<input type="hidden" name="a" id="b" value="false">'],
  ['<g:field type="date" name="a" value="${new Date(0)}"/>', '<input type="date" name="a" id="a" value="1970-01-01">'],
  [
    '<g:textArea name="a" value="${\'\\n</textarea>\'}"/>',
    '<textarea name="a" id="a">\n\n&lt;/textarea&gt;</textarea>',
  ],
  ['<g:textArea name="a"><%= "&" %></g:textArea>', '<textarea name="a" id="a">&amp;</textarea>'],
  [
    '<g:checkBox name="a.b" value="${true}" disabled/>',
    '<input type="hidden" name="a._b" disabled><input type="checkbox" name="a.b" id="a.b" checked disabled>',
  ],
  [
    '<g:checkBox name="a" value="x" checked="${false}"/>',
    '<input type="hidden" name="_a"><input type="checkbox" name="a" id="a" value="x">',
  ],
  ['<g:radio name="a" value="1" checked="true"/>', '<input type="radio" name="a" id="a-1" value="1" checked>'],
  [
    '<g:radioGroup name="a" values="${[1, 2]}" labels="${[\'default.boolean.true\', \'<\']}" value="2"><%= it.label %><%= it.radio %></g:radioGroup>',
    'Yes<input type="radio" name="a" id="a-0" value="1">&lt;<input type="radio" name="a" id="a-1" value="2" checked>',
  ],
  ['<g:radioGroup name="a" values="${[1]}"/>', '<label><input type="radio" name="a" id="a-0" value="1"> 1</label>'],
  ['<g:submitButton name="a" value="Go"/>', '<input type="submit" name="a" id="a" value="Go">'],
  ['<g:actionSubmit value="Save all"/>', '<input type="submit" name="_action_saveAll" value="Save all">'],
])('renders %s', async (source, expected) => {
  expect(await app.render(source)).toBe(expected);
});

describe('select', () => {
  const options = async (attrs, model = {}) =>
    (await app.render(`<g:select name="a" ${attrs}/>`, { artists, ...model })).replace(
      /^.*<select[^>]*>|<\/\w+>|<option value=/g,
      '',
    );

  it.each([
    ['from="${[1, 2]}" value="2"', '"1">1"2" selected>2'],
    [
      'from="${artists}" optionValue="name" value="${artists[1]}" noSelection="${{ \'\': \'None\' }}"',
      '"">None"1">A &amp; B"2" selected>C',
    ],
    [
      'from="${artists}" optionKey="name" optionValue="${(a) => a.id * 2}" optionDisabled="retired"',
      '"A &amp; B">2"C" disabled>4',
    ],
    [
      'from="${Promise.resolve(artists)}" optionValue="password" value="${Promise.resolve([{ id: 1 }, 2])}"',
      '"1" selected>"2" selected>',
    ],
    ['from="${{ r: \'Rock\', j: \'Jazz\' }}" value="j"', '"r">Rock"j" selected>Jazz'],
    ['from="${[\'x\', \'y\']}" keys="${[0, 1]}" value="${0}"', '"0" selected>x"1">y'],
    ['from="${[true, 3]}" valueMessagePrefix="default.boolean"', '"true">Yes"3">3'],
  ])('with %s', async (attrs, expected) => {
    expect(await options(attrs)).toBe(expected);
  });

  it('is multiple for a list, and then has a marker', async () => {
    expect(await app.render('<g:select name="a" from="${[]}" value="${[]}"/>')).toBe(
      '<input type="hidden" name="_a"><select name="a" id="a" multiple></select>',
    );
  });

  it('offers locales, zones and currencies, and a stored value that is not among them', async () => {
    expect(await app.render('<g:localeSelect name="a"/>', {}, 'de-AT')).toContain(
      '<option value="de" selected>Deutsch</option><option value="es">español',
    );
    expect(await app.render('<g:timeZoneSelect name="a"/>')).toMatch(
      /"UTC" selected>.*"America\/New_York">America\/New York/,
    );
    expect(await app.render('<g:timeZoneSelect name="a" value="US/Pacific"/>')).toContain('"US/Pacific" selected>');
    expect(await app.render('<g:currencySelect name="a" value="CHF"/>', {}, 'fr')).toContain(
      '"CHF" selected>CHF – franc suisse',
    );
  });
});

describe('datePicker', () => {
  const chosen = async (attrs, locale?) => {
    const markup = await app.render(`<g:datePicker name="d" ${attrs}/>`, {}, locale);
    return markup
      .split('<select')
      .slice(1)
      .map((select) => `${/aria-label="(.*?)"/.exec(select)![1]}=${/selected>(.*?)</.exec(select)?.[1] ?? ''}`)
      .join(' ');
  };

  it("has labelled parts in the locale's order, down to its precision", async () => {
    expect(await chosen('value="1869-11-15"')).toBe('Month=November Day=15 Year=1869');
    expect(await chosen('value="${new Date(0)}"', 'de')).toBe('Tag=1 Monat=Januar Jahr=1970 Stunde=00 Minute=00');
    expect(await chosen('default="none" precision="month" aria-label="Born"')).toBe('Born: Month= Born: Year=');
    await expect(chosen('precision="days"')).rejects.toThrow('Did you mean "day"?');
  });
});

describe('errors', () => {
  const bound = async (values) => ({ order: await bindCommand(OrderCommand, values) });

  it('are listed, tested and looped over', async () => {
    const model = await bound({ title: 'long', count: '3x' });
    const render = (source) => app.render(source, model);
    const [title, count] = ['title', 'count'].map((field) => model.order.errors.getFieldError(field)!.message);

    expect(await render('<g:renderErrors bean="${order}" field="title" class="e"/>')).toBe(
      `<ul class="e"><li data-field="title">${title}</li></ul>`,
    );
    expect(
      await render(
        '<g:hasErrors>a</g:hasErrors><g:hasErrors bean="${order}" field="weight">b</g:hasErrors><g:hasErrors bean="${none}">c</g:hasErrors>',
      ),
    ).toBe('a');
    expect(
      await render('<%= `${g.hasErrors({ bean: order }, "bad")} ${g.hasErrors({ bean: order, field: "pin" })}` %>'),
    ).toBe('bad false');
    expect(
      await render(
        '<g:eachError bean="${order}" field="count" var="e"><%= e.code %>: <g:message error="${e}"/></g:eachError>',
      ),
    ).toBe(`typeMismatch: ${count}`);
    expect(
      await render('<g:fieldError bean="${order}" field="title"/><g:fieldError bean="${order}" field="pin"/>'),
    ).toBe(title);
    expect(await app.render('<g:renderErrors bean="${order}"/>', await bound({ title: 'ok' }))).toBe('');
  });

  it('leave a rejected value as it was typed', async () => {
    const model = await bound({ title: 'long', count: '<3x' });
    expect(await app.render('<g:fieldValue bean="${order}" field="count"/>', model)).toBe('&lt;3x');
    expect(await app.render('<g:field type="number" name="count" bean="${order}"/>', model)).toBe(
      '<input type="text" name="count" id="count" aria-invalid="true" value="&lt;3x">',
    );
  });

  it("show a fraction in the locale's way, except in a number input", async () => {
    const model = await bound({ title: 'a', weight: '1234.567' });
    expect(await app.render('<g:fieldValue bean="${order}" field="weight"/>', model, 'de')).toBe('1234,567');
    expect(await app.render('<g:field type="number" name="weight" bean="${order}"/>', model, 'de')).toBe(
      '<input type="hidden" name="_weight" value="number"><input type="number" name="weight" id="weight" value="1234.567">',
    );
  });

  it('leave a select as its property is declared, whatever was sent', async () => {
    const model = await bound({ count: ['1', '2'], tags: ['a', 'b'] });
    const select = (name) => app.render(`<g:select name="${name}" from="\${[]}" bean="\${order}"/>`, model);
    expect(await select('tags')).toContain('aria-invalid="true" multiple');
    expect(await select('count')).not.toContain('multiple');
  });

  it('never show a secret', async () => {
    const source =
      '<g:fieldValue bean="${order}" field="pin"/><g:textField name="pin" bean="${order}"/><g:textArea name="pin" bean="${order}"/><g:renderErrors/><g:fieldValue bean="${user}" field="a.password"/>';
    expect(
      await app.render(source, { ...(await bound({ pin: 'hunter2' })), user: { a: { password: 'hunter2' } } }),
    ).not.toContain('hunter2');
  });
});
