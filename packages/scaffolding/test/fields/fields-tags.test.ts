import { temporaryFolder } from '@sangreal/test-support';
import fc from 'fast-check';
import {
  Command,
  Controller,
  Decimal,
  Domain,
  Embedded,
  HasMany,
  ManyToMany,
  Property,
  Reference,
  UploadedFile,
} from 'sangreal';
import type { Many, ManyMap, One } from 'sangreal';
import { controlOf, controlsOf, elementsOf } from '../support/markup';
import { Site, useSite } from '../support/site';

class Place {
  @Property() city!: string;
  @Property() doorPassword?: string;
}

class Label extends Domain {
  @Property() name!: string;
}

class Disc extends Domain {
  @Property({ size: [2, 40] }) title!: string;
  @Property({ blank: true }) subtitle: string = '';
  @Property({ range: [1900, 2100] }) year!: number;
  @Property({ scale: 2, min: 0 }) price?: Decimal;
  @Property({ type: 'date', max: '2030-01-01' }) day?: string;
  @Property({ matches: /[A-Z]{2}\d+/ }) code?: string;
  @Property({ matches: /[a-z]+/i }) word?: string;
  @Property({ email: true }) email?: string;
  @Property({ url: true }) site?: string;
  @Property({ maxSize: 1000 }) blurb?: string;
  @Property({ type: 'json' }) data?: object;
  @Property() genre?: 'rock' | 'jazz';
  @Property() password!: string;
  @Reference(() => Label) label!: One<Label | null>;
  @ManyToMany(() => Label) reissuers!: Many<Label>;
  @HasMany('string') notes!: Many<string>;
  @HasMany('string', { map: true }) links!: ManyMap<string>;
  @Embedded(() => Place) studio?: Place;
}

class OrderCommand extends Command {
  @Property({ min: 1 }) quantity: number = 1;
  @Property() label?: Label;
  @Property() sizes: string[] = ['S'];
  @Property() receipt?: UploadedFile;
  @Property() next?: OrderCommand;
}

class DiscController extends Controller {
  static scaffold = Disc;
}

const artefacts = { domain: [Disc, Label], controller: [DiscController] };
const renderIn = (site: Site, source: string, model: object | (() => object) = {}) =>
  site.unit(async () => {
    const values = typeof model === 'function' ? await model() : model;
    return site.application.beans.get<any>('pageRenderer').render({ source, model: values });
  });

describe('the fields tags', () => {
  const site = useSite(() => ({ artefacts }));
  const render = (source: string, values = {}) => renderIn(site, source, () => ({ disc: Disc.create(values) }));
  const namesIn = (markup: string) => controlsOf(markup).map(({ attributes }) => attributes.name);

  it.each([
    ['title', { type: 'text', required: '', minlength: '2', maxlength: '40' }],
    ['subtitle', { type: 'text', maxlength: '255' }],
    ['year', { type: 'number', required: '', min: '1900', max: '2100' }],
    ['price', { type: 'number', min: '0', step: '0.01' }],
    ['day', { type: 'date', max: '2030-01-01' }],
    ['code', { type: 'text', pattern: '[A-Z]{2}\\d+', maxlength: '255' }],
    ['word', { type: 'text', maxlength: '255' }],
    ['email', { type: 'email', maxlength: '255' }],
    ['site', { type: 'url', maxlength: '255' }],
    ['blurb', { rows: '4', maxlength: '1000' }],
    ['password', { type: 'password', required: '', autocomplete: 'new-password', maxlength: '255' }],
    ['studio.city', { type: 'text', maxlength: '255' }],
  ])('gives %s the checks of its constraints', async (property, expected) => {
    const { attributes } = controlOf(await render('<f:all bean="${disc}" />'), property)!;
    const { id, name: _name, value: _value, 'aria-describedby': _notes, ...checks } = attributes;
    expect([id, checks]).toEqual([`field-${property}`, expected]);
  });

  it('chooses, orders and prefixes fields, and refuses a misspelt name', async () => {
    expect(namesIn(await render('<f:all bean="${disc}" properties="year, title" prefix="disc" />'))).toEqual([
      'disc.year',
      'disc.title',
    ]);
    expect(namesIn(await render('<f:all bean="${disc}" properties="studio" except="studio.doorPassword" />'))).toEqual([
      'studio.city',
    ]);

    await expect(render('<f:all bean="${disc}" except="titel" />')).rejects.toThrow(/no property "titel".*"title"/);
    await expect(render('<f:all bean="disc" />')).rejects.toThrow(
      'needs an object as its bean, and got the text "disc"',
    );
    await expect(render('<f:search />')).rejects.toThrow('belongs in the views of a scaffolded controller');
  });

  it('passes attributes to the control, and lets a body replace it', async () => {
    const plain = await render(
      '<f:field bean="${disc}" property="title" label="Name" autofocus="" required="${false}" />',
    );
    expect(elementsOf(plain, 'label')[0].text).toBe('Name');
    expect(
      Object.keys(controlOf(plain, 'title')!.attributes).filter((name) => /autofocus|required/.test(name)),
    ).toEqual(['autofocus']);

    const own = await render(
      '<f:field bean="${disc}" property="year"><b id="<%= id %>"><%= name %>=<%= value %></b></f:field>',
      { year: 1971 },
    );
    expect(own).toContain('<b id="field-year">year=1971</b>');
    expect(controlsOf(own)).toEqual([]);
  });

  it('keeps a stored value that a control could not hold', async () => {
    const markup = await render('<f:all bean="${disc}" />', { title: '\nTwo\nlines', genre: 'folk' });
    expect(markup).toMatch(/<textarea [^>]*name="title"[^>]*>\n\nTwo\nlines</);
    expect(markup).toContain('<option value="folk" selected>');
  });

  it('labels a choice from the messages', async () => {
    site.application.beans.get<any>('messageSource').addMessages({ 'disc.genre.rock': 'Rock & roll' });
    expect(await render('<f:field bean="${disc}" property="genre" />')).toContain(
      '>Rock &amp; roll</option><option value="jazz">Jazz<',
    );
  });

  it('shows no secret, even when it is asked for by name', async () => {
    const source =
      ['all', 'display'].map((tag) => `<f:${tag} bean="\${disc}" />`).join('') +
      '<f:display bean="${disc}" property="password" /><f:table collection="${[disc]}" properties="password, studio.doorPassword" />' +
      '<f:field bean="${disc}" property="password"><%= value %></f:field>';
    const markup = await render(source, { password: 'hunter2', studio: { city: 'Oulu', doorPassword: 'hunter2' } });

    expect(markup).toContain('Oulu');
    expect(markup).not.toContain('hunter2');
  });

  it("shows values in the reader's locale, and links only to web addresses", async () => {
    const show = (property: string, value: unknown, locale = 'en') =>
      site.unit(() => {
        const model = { disc: Disc.create({ [property]: value }), property };
        return site.application.beans
          .get<any>('pageRenderer')
          .render({ source: '<%= f.display({ bean: disc, property }) %>', model, locale });
      });

    expect(await show('price', new Decimal('12345678901234567.5'), 'de')).toBe('12.345.678.901.234.567,50');
    expect(await show('day', '2024-03-10', 'de')).toBe('<time datetime="2024-03-10">10.03.2024</time>');
    expect(await show('year', 1971)).toBe('1971');
    expect(await show('site', 'javascript:alert(1)')).toBe('javascript:alert(1)');
    expect(await show('site', 'https://example.com')).toContain('<a href="https://example.com"');
  });

  it('makes a table of a query, with the columns that it is given', async () => {
    const label = await site.add('Label', { name: 'Reprise' });
    const id = await site.add('Disc', { title: 'Blue', year: 1971, password: 'x', label, notes: ['a', 'b'] });
    const markup = await renderIn(site, '<f:table collection="${discs}" properties="title, label, notes" />', {
      discs: Disc.where({ title: 'Blue' }),
    });

    expect(elementsOf(markup, 'th', 'td').map(({ text }) => text)).toEqual([
      'Title',
      'Label',
      'Notes',
      'Blue',
      'Reprise',
      '2',
    ]);
    expect(elementsOf(markup, 'a').map(({ attributes }) => attributes.href)).toEqual([`/disc/show/${id}`]);
    expect(await renderIn(site, '<f:table collection="${[]}" />')).toBe('');
    await expect(renderIn(site, '<f:table collection="${[{ a: 1 }]}" />')).rejects.toThrow(
      'needs objects of one domain class',
    );
  });

  it('makes a form for a command', async () => {
    const markup = await renderIn(site, '<f:all bean="${order}" />', { order: new OrderCommand() });
    expect(namesIn(markup)).toEqual(['quantity', 'label.id', 'sizes[0]', 'sizes[1]', '_sizes', 'receipt']);
    expect(controlOf(markup, 'receipt')?.attributes.type).toBe('file');
  });

  it('lets no text become markup, on any page', async () => {
    const pieces = [
      '<',
      '>',
      '"',
      "'",
      '&',
      '&lt;',
      '<x-y z>',
      '</textarea>',
      '</title>',
      '</select>',
      '<!--',
      ' x="',
      '${1}',
      '<%= 1 %>',
      '{0}',
      'é',
    ];
    const text = fc
      .array(fc.constantFrom(...pieces), { minLength: 2, maxLength: 3 })
      .map((parts) => parts.join('').trim());
    const shape = (markup: string) =>
      elementsOf(markup).map(({ tag, attributes }) => `${tag} ${Object.keys(attributes)}`);

    async function pagesWith(value: string) {
      const label = await site.add('Label', { name: value });
      const values = {
        title: value,
        blurb: value,
        data: { [value]: value },
        notes: [value],
        links: { [value]: value },
      };
      const id = await site.add('Disc', { ...values, year: 2000, password: 'x', label, studio: { city: value } });
      await site.client.post(`/disc/update/${id}`, { json: { reissuers: [label] } });

      const query = new URLSearchParams({ q: `${value}zzz`, 'filter.title': value });
      const pages = await Promise.all(
        [`?filter.label=${label}`, `?${query}`, `/show/${id}`, `/edit/${id}`].map((rest) => site.page(`/disc${rest}`)),
      );
      const form = { title: 'Late', year: `x${value}`, data: `x${value}`, version: '9' };
      pages.push((await site.client.post(`/disc/update/${id}`, { form })).text);

      await site.client.post(`/disc/delete/${id}`);
      pages.push(await site.page('/disc?q=zzz'));
      await site.unit(async () => (await Label.get(label))!.delete());
      return pages;
    }

    const expected = (await pagesWith('plain')).map(shape);
    const property = fc.asyncProperty(text, async (value) => {
      const pages = await pagesWith(value);
      expect(pages.map(shape)).toEqual(expected);
      expect([elementsOf(pages[2], 'h1')[0].text, controlOf(pages[3], 'title')?.attributes.value]).toEqual([
        value,
        value,
      ]);
    });
    await fc.assert(property, { seed: 11, numRuns: 20 });
  });

  it('is a select up to 200 rows, then a search box, or a field for the id outside scaffolding', async () => {
    await site.addMany('Label', 200 - (await site.unit(() => Label.count())), (index) => ({ name: `Label ${index}` }));
    expect(controlOf(await site.page('/disc/create'), 'label.id')?.tag).toBe('select');

    await site.add('Label', { name: 'One too many' });
    const page = await site.page('/disc/create?__search.label=many&__search.reissuers=label');
    expect(controlOf(page, '__search.label')?.attributes).toMatchObject({ type: 'search', value: 'many' });
    expect(['label.id', 'reissuers'].map((name) => namesIn(page).filter((other) => other === name).length)).toEqual([
      2, 20,
    ]);

    expect(controlOf(await render('<f:all bean="${disc}" />'), 'label.id')?.attributes.type).toBe('text');
  });

  it('leaves a collection that is too large for a form out of it, so that saving keeps it', async () => {
    const reissuers = await site.unit(() => Label.list());
    const id = await site.add('Disc', { title: 'Everywhere', year: 2000, password: 'x', reissuers });
    const page = await site.page(`/disc/edit/${id}`);

    expect(namesIn(page).filter((name) => name.includes('reissuers') && !name.includes('__more.'))).toEqual([]);
    expect(page).toContain('and 191 more');
  });
});

it('takes the most specific template: for a property, then a class or type, then the default', async () => {
  const templates = {
    'disc/title/_widget': '[title <%= name %> <%= value %>]',
    'string/_widget': '[string <%= property %> <%= required %>]',
    'label/_widget': '[label <%= value.name %>]',
    'int/_wrapper': '[<%= label %>: <%= errors %> <%= widget %>]',
    'decimal/_displayWidget': '[€<%= value %> <%= brief %>]',
    'default/_displayWidget': '[other]',
  };
  const files = Object.entries(templates).map(([name, text]) => [`app/views/_fields/${name}.ejs`, text]);
  const root = temporaryFolder({
    ...Object.fromEntries(files),
    'app/i18n/messages.properties': 'disc.day.hint=As printed',
  });
  const site = await new Site().start({ root, artefacts });

  const source =
    '<f:all bean="${disc}" /><f:display bean="${disc}" properties="price, year" /><f:table collection="${[disc]}" properties="title, price" />';
  const markup = await renderIn(site, source, async () => {
    const disc = Disc.create({
      title: 'Blue',
      year: 1,
      price: new Decimal(5),
      label: Label.create({ name: 'Reprise' }),
    });
    await disc.validate();
    return { disc };
  });

  for (const part of [
    '[title title Blue]',
    '[string studio.city false]',
    '[label Reprise]',
    '[€5 false]',
    '[€5 true]',
    '<dd>[other]',
    'As printed',
  ]) {
    expect(markup).toContain(part);
  }
  expect(markup).toContain('[Year: Year must be between 1900 and 2100 <input type="number"');
  expect(controlOf(markup, 'password')?.attributes.type).toBe('password');
});
