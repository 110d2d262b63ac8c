import { BelongsTo, createApplication, Domain, Embedded, HasMany, Property, type Many, type One } from 'sangreal';
import { SearchablePlugin } from 'sangreal/searchable';

export class Address {
  @Property() city!: string;
  @Property({ secret: true }) doorCode!: string;
}

export class Artist extends Domain {
  static searchable: any = true;
  @Property() name!: string;
  @Property() password!: string | null;
  @Embedded(() => Address) address!: Address | null;
  @HasMany(() => Album) albums!: Many<Album>;
}

export class Album extends Domain {
  static searchable: any = { only: ['title', 'notes', 'year', 'artist.name'], boost: { title: 3 } };
  @Property() title!: string;
  @Property({ type: 'text' }) notes!: string | null;
  @Property() year!: number | null;
  @Property() label!: string | null;
  @BelongsTo(() => Artist) artist!: One<Artist>;
}

export class LiveAlbum extends Album {}

export class Bootleg extends Album {
  static searchable = false;
}

export async function boot(
  url: string,
  { dbCreate = 'update', domain = [Artist, Album, LiveAlbum, Bootleg], ...options }: any = {},
) {
  const logs: string[] = [];
  const application = await createApplication({
    environment: 'test',
    variables: {},
    plugins: [SearchablePlugin],
    artefacts: { domain },
    config: { dataSource: { url, dbCreate }, log: { level: 'info', listener: ({ msg }) => logs.push(msg) } },
    ...options,
  }).start();
  return { application, logs };
}

export const save = (type, values): Promise<any> => type.create(values).save({ failOnError: true });

export async function titles(text, options?) {
  return (await Album.searchEvery(text, options)).map(({ title }) => title);
}
