import { applicationFolder, contentsOf, runInProcess } from '../support/run-in-process';

const ARTIST = { 'app/domain/people/Artist.ts': '' };

async function generate(words: string, files: Record<string, string> = ARTIST) {
  const root = applicationFolder(files);
  const result = await runInProcess(root, words);
  const { 'package.json': _, ...contents } = contentsOf(root);
  return { ...result, contents, added: Object.keys(contents).filter((file) => !(file in files)) };
}

describe('the generators', () => {
  it.each([
    ['create-domain-class com.shop.album', 'app/domain/com/shop/Album.ts'],
    ['create-controller store', 'app/controllers/StoreController.ts'],
    ['create-controller admin/store', 'app/views/store/index.ejs'],
    ['create-scaffold-controller artist', 'app/controllers/people/ArtistController.ts'],
    ['create-service store-service', 'app/services/StoreService.ts'],
    ['create-tag-lib store', 'app/taglib/StoreTagLib.ts'],
    ['create-filters security', 'app/conf/SecurityFilters.ts'],
    ['create-command order', 'app/controllers/OrderCommand.ts'],
    ['create-script say-hello', 'scripts/SayHello.ts'],
    ['create-unit-test shop/PricesTests', 'test/unit/shop/Prices.test.ts'],
    ['create-integration-test Prices.test.ts', 'test/integration/Prices.test.ts'],
    ['create-functional-test contest', 'test/functional/Contest.test.ts'],
  ])('%s writes %s, and a test', async (words, file) => {
    const { status, stdout, added } = await generate(words);

    expect(status).toBe(0);
    expect(added).toContain(file);
    expect(added.filter((name) => name.endsWith('.test.ts'))).toHaveLength(1);
    expect(stdout.trim().split('\n').sort()).toEqual(added.map((name) => `Created ${name}`).sort());
  });

  it('declares each type of field', async () => {
    const { contents } = await generate(
      'create-domain-class Album title notes:text:optional year:int plays:long rating:float? price:decimal ' +
        'live:boolean released_on?:date recordedAt:Datetime dateCreated artist:Artist producer:artist? original:Album',
    );

    expect(contents['app/domain/Album.ts']).toBe(
      `import { BelongsTo, Decimal, Domain, Property, Reference, type One } from 'sangreal';
import { Artist } from './people/Artist';

export class Album extends Domain {
  @Property() title!: string;
  @Property({ type: 'text' }) notes!: string | null;
  @Property() year!: number;
  @Property() plays!: bigint;
  @Property({ type: 'float' }) rating!: number | null;
  @Property({ scale: 2 }) price!: Decimal;
  @Property() live!: boolean;
  @Property({ type: 'date' }) releasedOn!: string | null;
  @Property() recordedAt!: Date;
  @Property() dateCreated!: Date;
  @BelongsTo(() => Artist) artist!: One<Artist>;
  @Reference(() => Artist, { nullable: true }) producer!: One<Artist | null>;
  @Reference(() => Album, { nullable: true }) original!: One<Album | null>;
}
`,
    );
  });

  it('scaffolds a domain class whose own name ends in Controller', async () => {
    const { added } = await generate('create-scaffold-controller GameController', {
      'app/domain/GameController.ts': '',
    });
    expect(added).toContain('app/controllers/GameControllerController.ts');
  });

  it("renames an import that has the class's name", async () => {
    const { contents } = await generate('create-domain-class Property street');

    expect(contents['app/domain/Property.ts']).toContain('import { Domain, Property as SangrealProperty }');
    expect(contents['app/domain/Property.ts']).toContain('@SangrealProperty() street');
  });

  it.each([
    ['create-domain-class Album label:Label', 'Create it first, with "sangreal create-domain-class Label".'],
    ['create-domain-class Album by:Artsit', 'There is no domain class Artsit. Did you mean "Artist"?'],
    ['create-domain-class Album title:strng', '"strng" is not a field type. Did you mean "string"?'],
    ['create-domain-class Album year:number', 'Use string, text, int, long, float'],
    ['create-domain-class Album title:', '"title:" is not a field.'],
    ['create-domain-class Album 2nd:int', '"2nd:int" is not a field.'],
    ['create-domain-class Album by:Artist[]', '"by:Artist[]" is not a field.'],
    ['create-domain-class Album id:int', 'inherits a member called "id"'],
    ['create-domain-class Album save', 'inherits a member called "save"'],
    ['create-domain-class Album constructor', 'inherits a member called "constructor"'],
    ['create-domain-class Album title Title:text', 'The field "title" is given twice.'],
    ['create-domain-class Album artist:Artist artistId:int', 'would share the column artist_id'],
    ['create-domain-class Album dateCreated:string', 'Write dateCreated:datetime.'],
    ['create-domain-class date', 'A domain class called Date would hide the built-in one.'],
    ['create-domain-class Artist --force', 'app/domain/people/Artist.ts already exists.'],
    ['create-domain-class people/Artist', 'Nothing was written; --force replaces it.'],
    ['create-command Order errors', 'inherits a member called "errors"'],
    ['create-scaffold-controller Album', 'There is no domain class Album.'],
    ['create-controller ../../store', "It must stay in the application's folder."],
    ['create-script RunApp', '"sangreal run-app" has a meaning already.'],
    ['create-script prod', '"sangreal prod" has a meaning already.'],
  ])('refuses %s in one line, and writes nothing', async (words, message) => {
    const { status, stderr, contents } = await generate(words);

    expect(status).toBe(1);
    expect(stderr).toMatch(/^Error: .*\n$/);
    expect(stderr).toContain(message);
    expect(contents).toEqual(ARTIST);
  });

  it('replaces a controller with --force, but keeps its view', async () => {
    const { contents, stdout } = await generate('create-controller store --force', {
      'app/controllers/StoreController.ts': 'old',
      'app/views/store/index.ejs': 'mine',
    });

    expect(stdout).toContain('Replaced app/controllers/StoreController.ts');
    expect(contents['app/controllers/StoreController.ts']).toContain('class StoreController');
    expect(contents['app/views/store/index.ejs']).toBe('mine');
  });

  it("uses the application's copy of a template", async () => {
    const { contents } = await generate('create-service store', {
      'src/templates/artefacts/Service.ts.tmpl': '// Our [%= naturalName %]',
    });
    expect(contents['app/services/StoreService.ts']).toBe('// Our Store');
  });
});
