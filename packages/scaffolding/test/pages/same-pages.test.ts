import path from 'node:path';
import { readPropertiesFile } from '@sangreal/core';
import { parse } from 'parse5';
import { libraryFolder, MANAGED, Site, type Style } from '../support/site';

const WRITES = [
  ['/author/save', 'name=Ines&password=long-enough'],
  ['/publisher/save', 'name='],
  ['/topic/save', 'id=sea&label=Sea'],
  ['/biography/save', 'story=Born&author.id=1'],
  ['/book/save', 'title=Blue&year=1971&author.id=1&topics=sea&awards=Prize&shelf.room=Attic&shelf.row=2&cover=aGk%3D'],
  ['/book/save', 'title=&year=x'],
  ['/book/update/1', 'title=Late&version=5'],
  ['/book/update/1', 'title=Green&version=0'],
  ['/edition/save', 'book.id=1&language=en'],
  ['/member/save', 'class=Student&name=Bo&school=Hill&card.loanLimit=2'],
  ['/book/delete/1', ''],
];
const IDS = { topic: 'sea', edition: '1~en' };

/** Everything that one visit is sent. */
async function transcriptOf(style: Style) {
  const { client } = await new Site().start({ root: await libraryFolder(style) });
  const transcript: string[] = [];
  const record = (label: string, { status, headers, text }: any) =>
    transcript.push(`${label} ${status} ${headers.location} ${headers['content-type']} ${headers.allow}\n${text}`);

  for (const [address, form] of WRITES) record(address, await client.post(address, { form }));
  for (const name of MANAGED.map((type) => type.toLowerCase())) {
    const id = IDS[name] ?? 1;
    for (const rest of [
      '',
      '?q=zzz',
      '.xml',
      '/create',
      '/save',
      `/show/${id}`,
      `/show/${id}.json`,
      `/edit/${id}`,
      `/update/${id}`,
      `/delete/${id}`,
    ]) {
      record(name + rest, await client.get(`/${name}${rest}`));
    }
  }
  record('download', await client.get('/book/show/1?download=cover'));
  record('delete', await client.post('/edition/delete/1~en'));

  return transcript.map((text) => text.replace(/<time datetime="20.*?<\/time>|20\d\d-\d\d-\d\dT[\d:.]+Z/g, 'TIME'));
}

function syntaxErrorsIn(answer: string) {
  const errors: string[] = [];
  const page = /<!doctype.*/s.exec(answer)?.[0];
  if (page)
    parse(page, {
      onParseError: ({ code, startOffset }) => errors.push(`${code}: ${page.substr(startOffset - 40, 80)}`),
    });
  return errors;
}

it('sends the same well-formed pages from generated code as from dynamic scaffolding', async () => {
  const [dynamic, generated] = [await transcriptOf('dynamic'), await transcriptOf('generated')];

  expect(generated).toEqual(dynamic);
  expect(dynamic.flatMap(syntaxErrorsIn)).toEqual([]);
  expect(new Set(dynamic.map((text) => text.split(' ')[1]))).toEqual(
    new Set(['200', '303', '404', '405', '409', '422']),
  );
});

it.each(['es', 'de', 'fr'])('has every message in %s, with the same arguments', (locale) => {
  const read = (suffix: string) => {
    const file = path.join(__dirname, `../../app/i18n/messages${suffix}.properties`);
    return new Map<string, string>(readPropertiesFile(file));
  };
  const [english, other] = [read(''), read(`_${locale}`)];

  expect([...other.keys()]).toEqual([...english.keys()]);
  for (const [code, text] of other) {
    for (const argument of text.match(/\{\d/g) ?? []) expect(`${code} ${english.get(code)}`).toContain(argument);
  }
});
