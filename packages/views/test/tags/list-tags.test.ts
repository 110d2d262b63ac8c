import { useViews } from '../support/views';

const app = useViews();
const steps = async (params, attrs) => (await app.renderIn(params, `<g:paginate ${attrs}/>`)).replace(/<[^>]*>/g, '');

describe('paginate', () => {
  it('labels its links, marks the current page, and keeps the search', async () => {
    expect(await app.renderIn({ q: 'a', max: '2', password: 'x' }, '<g:paginate total="3"/>')).toBe(
      '<nav class="pagination" aria-label="Pages"><span class="currentStep" aria-current="page">1</span> ' +
        '<a href="/album/index?q=a&amp;max=2&amp;offset=2" class="step" aria-label="Page 2">2</a> ' +
        '<a href="/album/index?q=a&amp;max=2&amp;offset=2" class="nextLink" rel="next">Next</a></nav>',
    );
  });

  it.each([
    [{}, 'total="10"', ''],
    [{ offset: '500' }, 'total="1000" maxsteps="3"', 'Previous 1 … 50 51 52 … 100 Next'],
    [{ offset: '20' }, 'total="50" maxsteps="3"', 'Previous 1 2 3 4 5 Next'],
    [{ offset: '990' }, 'total="1000" maxsteps="2" omitFirst prev="Back"', 'Back 99 100'],
    [{ offset: '900' }, 'total="15"', 'Previous 1 2'],
    [{ offset: ['1', '2'], max: '0' }, 'total="${11n}"', '1 2 Next'],
    [{ offset: '-5', max: { a: 1 } }, 'total="11" omitNext="true"', '1 2'],
  ])('with %j and %s shows "%s"', async (params, attrs, expected) => {
    expect(await steps(params, attrs)).toBe(expected);
  });

  it('keeps only the order for another list, or after a POST', async () => {
    const params = { q: 'a', sort: 'b' };
    expect(await app.renderIn(params, '<g:paginate total="11" action="show"/>')).toContain(
      '"/album/show?sort=b&amp;offset=10&amp;max=10"',
    );
    expect(await app.renderIn(params, '<g:paginate total="11"/>', {}, 'POST')).not.toContain('q=');
  });

  it.each([
    ['es', 'Páginas', 'Siguiente'],
    ['de', 'Seiten', 'Weiter'],
    ['fr', 'Pages', 'Suivant'],
  ])('speaks %s', async (locale, label, next) => {
    expect(await app.render('<g:paginate total="11" controller="album"/>', {}, locale)).toMatch(
      new RegExp(`aria-label="${label}".*>${next}<`),
    );
  });
});

describe('sortableColumn', () => {
  it('says how it is sorted, and links to the other order from the first page', async () => {
    expect(
      await app.renderIn(
        { sort: 'title', offset: '20', q: 'a' },
        '<g:sortableColumn property="title" title="A & B" class="wide"/>',
      ),
    ).toBe(
      '<th scope="col" class="sortable sorted asc wide" aria-sort="ascending">' +
        '<a href="/album/index?sort=title&amp;q=a&amp;order=desc" title="Sort descending">A &amp; B</a></th>',
    );
  });

  it('starts in its default order, with a title from the messages or the name', async () => {
    expect(
      await app.renderIn(
        { sort: 'x' },
        '<g:sortableColumn property="dateCreated" defaultOrder="desc" titleKey="none"/>',
      ),
    ).toBe(
      '<th scope="col" class="sortable"><a href="/album/index?sort=dateCreated&amp;order=desc" title="Sort descending">Date Created</a></th>',
    );
    expect(
      await app.renderIn({}, '<g:sortableColumn property="a" titleKey="default.paginate.next" title="x"/>'),
    ).toContain('>Next<');
  });
});

it('has every message in every language', () => {
  const messages = app.views.messages;
  const own = messages.codes('en').filter((code) => /^default\.(paginate|sort|boolean|datePicker)\./.test(code));
  expect(own).toHaveLength(14);

  for (const locale of ['es', 'de', 'fr']) {
    const file = require('node:fs').readFileSync(`${__dirname}/../../app/i18n/messages_${locale}.properties`, 'utf8');
    expect(file.match(/^[^=\n]+/gm)).toEqual(own);
  }
});
