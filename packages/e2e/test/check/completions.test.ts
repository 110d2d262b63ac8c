import fs from 'node:fs';
import ts from 'typescript';
import { createApp } from '../support';
import { readBundles, withoutMistakes } from './marked-files';

// Each "|" is a place where the user asks for completions.
const CASES: [code: string, offered: string[], notOffered: string[]][] = [
  [
    'Album.|',
    ['findByTitle', 'findAllByYearBetween', 'countByArtist', 'findAllPublished', 'findByDateCreated'],
    ['findByVenue', 'findByYearLike'],
  ],
  ['Album.where().|', ['findAllByTitleIlike', 'list'], ['create']],
  ["Album.findByGenre('|')", ['Rock', 'Jazz'], []],
  ['album.|', ['addToSongs', 'removeFromSongs', 'log'], ['addToArtist']],
  ['Album.create({ | })', ['title', 'artist'], ['log', 'save']],
  ["Album.findAllByGenre('Rock', { sort: '|' })", ['title', 'artist.name'], ['log', 'selected']],
  ["Album.list({ fetch: '|' })", ['songs', 'artist.albums'], ['title']],
  ['Album.where((a) => a.artist.|)', ['name'], ['title']],
  ["Album.withCriteria((c) => c.eq('|', 1))", ['year'], ['name']],
  ["this.redirect({ action: '|' })", ['ask'], ['show']],
  ["this.redirect({ controller: '|' })", ['album', 'report'], ['listing']],
  ["this.redirect({ controller: 'label', action: '|' })", ['edit', 'first'], ['ask']],
  ["this.redirect({ mapping: '|' })", ['record'], []],
  ["this.g.link({ controller: 'report', action: '|' })", ['about'], ['edit']],
  ['this.tagLibs.store.|', ['price'], ['year']],
];

const MARKED = `import { Controller } from 'sangreal';
import { Album } from '../domain/Album';
import { Song } from '../domain/music/Song';
export class AskController extends Controller {
  ask(album: Album) {
${CASES.map(([code]) => `{ ${code}; }`).join('\n')}
    Song.findAllByTrackBetween(1, 2);
  }
}`;

describe("TypeScript's language service, with no plugin", () => {
  const source = MARKED.replaceAll('|', '');
  const positions = [...MARKED.matchAll(/\|/g)].map(({ index }, count) => index - count);
  let service: ts.LanguageService;
  let file: string;

  beforeAll(async () => {
    const app = await createApp({
      ...withoutMistakes(readBundles('sources.txt')),
      'app/controllers/AskController.ts': MARKED.replace(/^\{.*/gm, ''),
    });
    await app.run('stats');
    app.write({ 'app/controllers/AskController.ts': source });

    const { config } = ts.readConfigFile(app.path('tsconfig.json'), ts.sys.readFile);
    const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, app.root);
    file = app.path('app/controllers/AskController.ts');
    service = ts.createLanguageService({
      ...ts.sys,
      useCaseSensitiveFileNames: () => true,
      getCompilationSettings: () => ({ ...options, skipLibCheck: false }),
      getCurrentDirectory: () => app.root,
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      getScriptFileNames: () => fileNames,
      getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(fs.readFileSync(name, 'utf8')),
      getScriptVersion: () => '1',
    });
    service.getProgram();
  }, 120_000);

  it.each(CASES.map((each, index) => [...each, index] as const))('completes %s', (_, offered, notOffered, index) => {
    const names = service.getCompletionsAtPosition(file, positions[index], {})?.entries.map(({ name }) => name);
    expect([...offered, ...notOffered].filter((name) => names?.includes(name))).toEqual(offered);
  });

  // Applications skip declaration files, where a finder with no type would silently take anything.
  it('finds no fault in the generated types themselves', () => {
    const program = service.getProgram()!;
    const generated = program.getSourceFiles().filter(({ fileName }) => fileName.includes('/.sangreal/'));
    const faults = generated.flatMap((each) => program.getSemanticDiagnostics(each));

    expect(generated.length).toBeGreaterThan(5);
    expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))).toEqual([]);
  });

  it("shows a finder's signature in the user's own terms", () => {
    const { displayParts } = service.getQuickInfoAtPosition(file, source.indexOf('findAllByTrackBetween'))!;
    expect(ts.displayPartsToString(displayParts)).toContain(
      '(trackFrom: number, trackTo: number, options?: QueryOptions<Song> | undefined) => Promise<Song[]>',
    );
  });
});
