import type { Album } from '../app/domain/Album';

interface SampleAlbum extends Pick<Album, 'title' | 'year' | 'genre'> {
  price: string;
  /** Each song's length in seconds, in the order of the tracks. */
  songs: Record<string, number>;
}

/** Invented artists, for a new database. */
export const CATALOGUE: { name: string; biography: string; albums: SampleAlbum[] }[] = [
  {
    name: 'The Tin Orchard Choir',
    biography: 'Five voices and a harmonium, recorded in barns.',
    albums: [
      {
        title: 'Windfall Hymns',
        year: 2016,
        genre: 'Folk',
        price: '8.99',
        songs: { 'Ladder Song': 204, 'First Frost': 187, 'Cider Moon': 251 },
      },
      {
        title: 'A Gate Left Open',
        year: 2021,
        genre: 'Folk',
        price: '9.99',
        songs: { 'Hinge and Latch': 176, 'The Long Field': 298, 'Home by Dark': 222 },
      },
    ],
  },
  {
    name: 'Quarter Past Velvet',
    biography: 'A piano trio that starts late and finishes later.',
    albums: [
      {
        title: 'Last Tram to Anywhere',
        year: 2009,
        genre: 'Jazz',
        price: '7.50',
        songs: { 'Exact Change': 342, 'Rain on the Wires': 415, Terminus: 388 },
      },
    ],
  },
  {
    name: 'Semaphore Wolves',
    biography: 'Two guitars, one drum kit and a foghorn.',
    albums: [
      {
        title: 'Loud Weather',
        year: 2019,
        genre: 'Rock',
        price: '10.99',
        songs: { 'Gale Warning': 193, 'Salt in the Amplifier': 236, Undertow: 274 },
      },
      {
        title: 'Flags Down',
        year: 2024,
        genre: 'Rock',
        price: '11.99',
        songs: { 'No Signal': 181, Breakwater: 247, 'All Clear': 309 },
      },
    ],
  },
];

/** Posts for the blog plugin. */
export const NEWS = [
  {
    title: 'The store is open',
    slug: 'open',
    published: new Date('2024-05-02T09:00Z'),
    body: 'We start with three artists and five albums.\n\nMore will follow as we find them.',
  },
  {
    title: 'Semaphore Wolves are back',
    slug: 'flags-down',
    published: new Date('2024-09-13T09:00Z'),
    body: 'Flags Down is out today, five years after Loud Weather.\n\nThe foghorn is on all three tracks.',
  },
];
