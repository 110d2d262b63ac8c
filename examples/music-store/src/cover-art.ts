import { createHash } from 'node:crypto';

/** Each is a background, and three inks. */
const PALETTES = [
  ['#f4e7cf', '#e2532f', '#f2a93b', '#20344c'],
  ['#16213a', '#ff7a59', '#ffd27d', '#4a90b8'],
  ['#10403b', '#f2c14e', '#f4ede0', '#d9643a'],
  ['#f6cfc4', '#b8283f', '#3a1c4a', '#fff6ea'],
  ['#261638', '#e8548c', '#7d63e0', '#ffc857'],
  ['#d7e6dc', '#1f6f6b', '#ef8354', '#16302e'],
  ['#e0532e', '#fbe8c8', '#23202b', '#f6ae45'],
  ['#f3c445', '#1d2b53', '#fdf6e3', '#d6452d'],
  ['#2450a4', '#f7efe0', '#f59f9a', '#121c3d'],
];

/** Draws on a square of 120 units. `dice(n)` gives a whole number below n, and `ink(n)` a colour. */
type Motif = (dice: (sides: number) => number, ink: (index: number) => string) => string;

const repeat = (times: number, draw: (index: number) => string) =>
  Array.from({ length: times }, (_, index) => draw(index)).join('');

const rings: Motif = (dice, ink) => {
  const centre = `cx="${30 + dice(60)}" cy="${30 + dice(60)}"`;
  return repeat(7, (i) => `<circle ${centre} r="${68 - i * 10}" fill="${ink(i)}"/>`);
};

const tiles: Motif = (dice, ink) =>
  repeat(9, (i) => {
    const place = `translate(${(i % 3) * 40} ${Math.floor(i / 3) * 40}) rotate(${dice(4) * 90} 20 20)`;
    return `<path d="M0 0h40A40 40 0 0 1 0 40z" transform="${place}" fill="${ink(dice(3))}"/>`;
  });

const hills: Motif = (dice, ink) =>
  `<circle cx="${30 + dice(60)}" cy="38" r="${16 + dice(8)}" fill="${ink(0)}"/>` +
  repeat(4, (i) => `<path d="M0 ${62 + i * 15}q30 ${dice(44) - 22} 60 0t60 0V120H0z" fill="${ink(i + 1)}"/>`);

const levels: Motif = (dice, ink) =>
  repeat(8, (i) => {
    const height = 20 + dice(76);
    return `<rect x="${14 + i * 12}" y="${60 - height / 2}" width="8" height="${height}" rx="4" fill="${ink(i)}"/>`;
  });

const rays: Motif = (dice, ink) => {
  const x = 25 + dice(70);
  const beams = repeat(9, (i) => `<path d="M${x} 88l-16-160h32z" transform="rotate(${i * 24 - 96} ${x} 88)"/>`);
  const sun = `<circle cx="${x}" cy="88" r="26" fill="${ink(1)}"/>`;
  return `<g fill="${ink(0)}">${beams}</g>${sun}<path d="M0 88h120v32H0z" fill="${ink(2)}"/>`;
};

const MOTIFS = [rings, tiles, hills, levels, rays];

/** A sleeve in SVG. The same seed always gives the same picture. */
export function coverArt(seed: string): string {
  const bytes = createHash('sha256').update(`${seed}/picture`).digest().values();
  const dice = (sides: number) => (bytes.next().value ?? 0) % sides;

  const [paper, ...inks] = PALETTES[dice(PALETTES.length)];
  const shapes = MOTIFS[dice(MOTIFS.length)](dice, (index) => inks[index % inks.length]);
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 120 120"><path d="M0 0h120v120H0z" fill="${paper}"/>${shapes}</svg>`;
}
