import { describeEachDatabase } from '@sangreal/test-support';
import { multipart } from '../../../web/test/support/client';
import { controlOf, controlsOf, elementsOf, linkOf, noticesOf, rowsOf } from '../support/markup';
import { libraryFolder, useSite } from '../support/site';

const PNG = Buffer.from('89504e470d0a1a0a0000000d', 'hex');

describeEachDatabase('scaffolded actions', (databases) => {
  const site = useSite(async () => ({
    root: await libraryFolder(),
    config: { dataSource: { url: await databases.create() } },
  }));

  let count = 0;
  const newAuthor = (values = {}) => site.add('Author', { name: `Author ${++count}`, ...values });
  const newBook = async (values = {}) =>
    site.add('Book', { title: 'Blue', year: 1971, author: await newAuthor(), ...values });
  const post = (address: string, form: string | Record<string, string> = '') => site.client.post(address, { form });

  async function follow(address: string, form?: string | Record<string, string>) {
    const { status, headers } = await post(address, form);
    expect(status).toBe(303);
    return { location: headers.location!, page: await site.page(headers.location!) };
  }

  it('creates, changes and deletes a row, and says so once each time', async () => {
    const created = await follow('/author/save', { name: 'Ines' });
    const id = created.location.split('/').at(-1);
    expect(noticesOf(created.page)).toEqual(['Created “Ines”.']);
    expect(noticesOf(await site.page(created.location))).toEqual([]);

    expect(noticesOf((await follow(`/author/update/${id}`, 'name=Inès&version=0')).page)).toEqual(['Saved “Inès”.']);
    expect(await site.row('Author', id)).toMatchObject({ name: 'Inès', version: 1 });

    expect(noticesOf((await follow(`/author/delete/${id}`)).page)).toEqual(['Deleted “Inès”.']);
    expect(await site.row('Author', id)).toBeNull();
  });

  it('shows an invalid form again, with its errors and what was typed', async () => {
    const { status, text } = await post('/book/save', { title: 'Kept', year: '19x1', 'author.id': '999999' });

    expect(status).toBe(422);
    expect(controlOf(text, 'title')?.attributes.value).toBe('Kept');
    expect(controlOf(text, 'year')?.attributes).toMatchObject({ type: 'text', value: '19x1', 'aria-invalid': 'true' });
    expect(linkOf(text, 'Year must be a whole number')).toBe('#field-year');
    expect(text).toContain('<p class="error">Author refers to something that does not exist</p>');
  });

  it.each(['save', 'update/1', 'delete/1'])('refuses GET for %s', async (action) => {
    const { status, headers } = await site.client.get(`/author/${action}`);
    expect([status, headers.allow]).toEqual([405, expect.stringContaining('POST')]);
  });

  it('answers 404 for a missing or malformed id', async () => {
    const paths = [
      'book/show/999999',
      'book/edit/1abc',
      'book/show',
      'book/show?id[a]=1',
      'publisher/show/x',
      'edition/show/1',
      'edition/show/x~y',
    ];
    for (const path of paths) expect([path, (await site.client.get(`/${path}`)).status]).toEqual([path, 404]);
    for (const action of ['update', 'delete']) expect((await post(`/book/${action}/999999`)).status).toBe(404);
  });

  it('keeps a late edit in the form, shows what is stored, and takes it when it is sent again', async () => {
    const id = await newBook();
    await follow(`/book/update/${id}`, 'title=Theirs&version=0');

    const { status, text } = await post(`/book/update/${id}`, 'title=Mine&year=1971&version=0');
    expect(status).toBe(409);
    expect(noticesOf(text).join()).toContain('Someone else changed this Book while you were editing it');
    expect(controlOf(text, 'title')?.attributes.value).toBe('Mine');
    expect(elementsOf(text, 'p').filter(({ text }) => text.startsWith('Saved value'))).toMatchObject([
      { text: 'Saved value: Theirs' },
    ]);
    expect((await site.row('Book', id)).title).toBe('Theirs');

    await follow(`/book/update/${id}`, { title: 'Mine', version: controlOf(text, 'version')!.attributes.value });
    expect((await site.row('Book', id)).title).toBe('Mine');
  });

  it('lets one of several edits of the same version win', async () => {
    const id = await newBook();
    const answers = await Promise.all(
      ['A', 'B', 'C', 'D'].map((title) => post(`/book/update/${id}`, { title, version: '0' })),
    );

    expect(answers.map(({ status }) => status).sort()).toEqual([303, 409, 409, 409]);
    expect((await site.row('Book', id)).title).toBe('ABCD'[answers.findIndex(({ status }) => status === 303)]);
  });

  it('says why a row that others refer to, or that has changed, is not deleted', async () => {
    const publisher = await site.add('Publisher', { name: 'Heron', city: 'Leith' });
    const book = await newBook({ publisher });

    const { page } = await follow(`/publisher/delete/${publisher}`);
    expect(noticesOf(page).join()).toContain(
      '“Heron (Leith)” cannot be deleted, because other records still refer to it.',
    );
    expect(noticesOf((await follow(`/book/delete/${book}`, 'version=7')).page).join()).toContain(
      'Someone else has changed',
    );
    expect([await site.row('Publisher', publisher), await site.row('Book', book)]).not.toContain(null);
  });

  it('warns of what goes with a row', async () => {
    const author = await newAuthor({
      biography: { story: 'Born.' },
      books: [
        { title: 'A', year: 2000 },
        { title: 'B', year: 2000 },
      ],
    });
    expect(await site.page(`/author/show/${author}`)).toContain('This also deletes: Biography and Books (2).');
  });

  it('never shows a secret, and keeps it unless it is replaced or removed', async () => {
    const id = await newAuthor({ password: 'first-secret' });
    const invalid = await post(`/author/update/${id}`, 'name=&password=second-secret');
    const paths = ['', '.json', `/show/${id}`, `/show/${id}.xml`, `/edit/${id}`];
    const pages = [invalid.text, ...(await Promise.all(paths.map((path) => site.page(`/author${path}`))))];

    expect(pages.join()).not.toContain('-secret');
    expect(invalid.text).toContain('Please type it again.');

    const after = async (form: string) => (
      await follow(`/author/update/${id}`, form),
      (await site.row('Author', id)).password
    );
    expect(await after('password=')).toBe('first-secret');
    expect(await after('password=&_password=keep')).toBe('first-secret');
    expect(await after('password=third-secret&_password=keep')).toBe('third-secret');
    expect(await after('password=&_password=keep&_password=clear')).toBeNull();
  });

  it('has no control for what a request cannot set, and ignores it when it is sent', async () => {
    const id = await newBook();
    const names = controlsOf(await site.page(`/book/edit/${id}`)).map(({ attributes }) => attributes.name);
    expect(names).toContain('title');
    expect(names.filter((name) => /featured|freeFrom|dateCreated|lastUpdated|^id$/.test(name))).toEqual([]);

    await follow(`/book/update/${id}`, 'featured=true&freeFrom=1&id=5000');
    expect(await site.row('Book', id)).toMatchObject({ featured: false, freeFrom: 2041 });
  });

  it('stores, keeps, sends and removes a file', async () => {
    const id = await newBook();
    const send = (...parts: any[]) => site.client.post(`/book/update/${id}`, multipart(...parts));
    await send(['cover', PNG, 'cover.png']);
    await send(['cover', '', ''], ['title', 'Renamed']);

    const address = linkOf(await site.page(`/book/show/${id}`), 'Download (12 bytes)')!;
    const { bytes, headers } = await site.client.get(address);
    expect([bytes, headers['content-type']]).toEqual([PNG, 'image/png']);

    await send(['cover', '', ''], ['_cover', 'clear']);
    expect((await site.row('Book', id)).cover).toBeNull();
    expect((await site.client.get(address)).status).toBe(404);
  });

  it('sends an uploaded page only as a download, and no other property at all', async () => {
    const id = await newBook({ cover: Buffer.from('<svg onload="alert(1)"/>'), vaultCode: 'hidden' });

    expect((await site.client.get(`/book/show/${id}?download=cover`)).headers).toMatchObject({
      'content-type': 'application/octet-stream',
      'content-disposition': expect.stringMatching(new RegExp(`^attachment; filename="?book-${id}-cover.bin`)),
      'content-security-policy': expect.stringContaining('sandbox'),
      'x-content-type-options': 'nosniff',
    });
    for (const name of ['=vaultCode', '=title', '=author', '=constructor', '[a]=1']) {
      expect((await site.client.get(`/book/show/${id}?download${name}`)).status).toBe(404);
    }
  });

  it('asks again for a file that came with an invalid form', async () => {
    const { text } = await site.client.post('/book/save', multipart(['cover', PNG, 'cover.png']));
    expect(text).toContain('The file was not stored. Please choose it again.');
    expect(text).not.toContain('Download');
  });

  it.each(['plain', 'a b/c?d#e%f', 'notes.json', 'é~!0'])(
    'takes the assigned id %s once, and never changes it',
    async (id) => {
      const { location } = await follow('/topic/save', { id, label: 'First' });
      const again = await post('/topic/save', { id, label: 'Second' });
      expect([again.status, noticesOf(again.text).join()]).toEqual([
        422,
        expect.stringContaining('Id is already taken'),
      ]);

      const form = await site.page(linkOf(await site.page(location), 'Edit')!);
      expect(controlOf(form, 'id')).toBeUndefined();
      await follow(elementsOf(form, 'form')[0].attributes.action, { id: 'other', label: 'Third' });
      expect((await site.row('Topic', id)).label).toBe('Third');
    },
  );

  it('reports a missing assigned id beside the other errors', async () => {
    const { status, text } = await post('/topic/save', 'id=&label=');
    expect([status, linkOf(text, 'Id is required'), linkOf(text, 'Label cannot be blank')]).toEqual([
      422,
      '#field-id',
      '#field-label',
    ]);
  });

  it('reaches a row by a composite id, whose parts cannot be edited', async () => {
    const book = await newBook();
    const values = { 'book.id': String(book), language: 'en~!GB', copies: '5' };
    const { location } = await follow('/edition/save', values);
    expect((await post('/edition/save', values)).status).toBe(422);

    const form = await site.page(location.replace('show', 'edit'));
    expect(controlsOf(form).map(({ attributes }) => attributes.name)).toEqual(['version', 'copies']);
    await follow(location.replace('show', 'update'), 'copies=6&language=de');
    expect((await site.row('Edition', { book, language: 'en~!GB' })).copies).toBe(6);

    await follow(location.replace('show', 'delete'));
    expect(await site.row('Edition', { book, language: 'en~!GB' })).toBeNull();
  });

  it('creates each subclass with its own fields, and with the object that it cannot be without', async () => {
    const form = await site.page(linkOf(await site.page('/member'), 'New Teacher')!);
    expect(controlsOf(form).map(({ attributes }) => attributes.name)).toEqual([
      'class',
      'name',
      'card.loanLimit',
      'subject',
    ]);

    const invalid = await post('/member/save', 'class=Teacher&name=Ada&subject=Logic&card.loanLimit=0');
    expect(controlOf(invalid.text, 'card.loanLimit')?.attributes).toMatchObject({ value: '0', 'aria-invalid': 'true' });
    expect(linkOf(invalid.text, 'Loan Limit must be at least 1')).toBe('#field-card.loanLimit');

    const { page, location } = await follow('/member/save', 'class=Teacher&name=Ada&subject=Logic&card.loanLimit=9');
    expect(page).toContain('Logic');
    expect(controlOf(await site.page(location.replace('show', 'edit')), 'card.loanLimit')?.attributes.value).toBe('9');

    await follow('/member/save', 'class=Student&name=Bo&school=Hill&card.loanLimit=2');
    expect(rowsOf(await site.page('/member'))).toEqual(['Ada', 'Bo']);
    for (const form of ['name=X', 'class=Member', 'class=Author'])
      expect((await post('/member/save', form)).status).toBe(400);
  });

  it('adds to a to-many through a form that already points back', async () => {
    const author = await newAuthor();
    const form = await site.page(linkOf(await site.page(`/author/show/${author}`), 'Add Book')!);

    const selected = elementsOf(form, 'option').filter(
      ({ attributes }) => 'selected' in attributes && attributes.value,
    );
    expect(selected.map(({ attributes }) => attributes.value)).toEqual([String(author)]);
    expect(noticesOf(await site.page('/book/create?year=junk&author.id=999999'))).toEqual([]);
  });

  it('renames, removes and adds the keys of a map, and refuses rows that would be lost', async () => {
    const id = await newBook({ translations: { de: 'Blau', fr: 'Bleu' } });
    const rows = (...entries: string[][]) =>
      Object.fromEntries([
        ['_translations', 'entries'],
        ...entries.flatMap((entry, row) =>
          entry.map((text, part) => [`translations[${row}].${['key', 'value', 'was'][part]}`, text]),
        ),
      ]);
    const stored = () => site.unit(async ({ Book }) => Object.fromEntries(await (await Book.get(id)).translations));

    await follow(`/book/update/${id}`, rows(['de.CH', 'Blau', 'de'], ['', '', 'fr'], ['es', 'Azul'], ['', '']));
    expect(await stored()).toEqual({ 'de.CH': 'Blau', es: 'Azul' });

    for (const lossy of [rows(['it', 'Blu'], ['it', 'Azzurro']), rows(['', 'Azzurro'])]) {
      const { status, text } = await post(`/book/update/${id}`, lossy);
      expect([status, text]).toEqual([422, expect.stringContaining('value="Azzurro"')]);
    }
    expect(await stored()).toEqual({ 'de.CH': 'Blau', es: 'Azul' });
  });
});
