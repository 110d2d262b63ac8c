// What Sangreal is to reach, as ratios to peers of the same run.
const { mean, sum, table } = require('../harness/figures');

const TARGETS = [
  { figure: 'json', peer: 'adonis', least: 1.2 },
  { figure: 'get', peer: 'adonis', least: 2 },
  { figure: 'page', peer: 'adonis', least: 4 },
  { figure: 'page', peer: 'express-typeorm-tuned', least: 1.5 },
  { figure: 'save', peer: 'adonis', least: 1.5 },
  { figure: 'start', peer: 'adonis', most: 0.6 },
  { figure: 'memory', peer: 'adonis', most: 0.9 },
  { figure: 'json', peer: 'floor-tuned', least: 0.8, isAim: true },
  { figure: 'get', peer: 'floor-tuned', least: 0.8, isAim: true },
  { figure: 'page', peer: 'floor-tuned', least: 0.7, isAim: true },
  { figure: 'save', peer: 'floor-tuned', least: 0.8, isAim: true },
];

/** The ratio of two means, and its standard error. The samples at one index were taken in the same turn. */
function ratioOf(ours, theirs) {
  const ratio = mean(ours) / mean(theirs);
  const squares = sum(ours.map((one, turn) => (one - ratio * theirs[turn]) ** 2));
  return { ratio, error: Math.sqrt(squares / (ours.length - 1) / ours.length) / mean(theirs) };
}

/**
 * A table of Sangreal's ratios to the peers that ran.
 * @param figures each app's samples of each figure, by its name
 * @param judged whether the targets apply, which are set for SQLite and 32 connections
 */
function ratioTable(figures, judged) {
  const rows = TARGETS.flatMap(({ figure, peer, least, most, isAim }) => {
    const [ours, theirs] = [figures.get('sangreal')?.[figure], figures.get(peer)?.[figure]];
    if (!ours || !theirs) return [];

    const { ratio, error } = ratioOf(ours, theirs);
    const shown = ratio.toFixed(2) + (ours.length > 1 ? ` ± ${error.toFixed(2)}` : '');
    const target = `${isAim ? 'aim: ' : ''}${least ? `at least ${least}` : `at most ${most}`}`;
    const verdict = (least ? ratio >= least : ratio <= most) ? 'met' : 'missed';
    return [[`${figure} / ${peer}`, shown, ...(judged ? [target, verdict] : [])]];
  });
  const heading = ['sangreal / peer', 'ratio ± standard error', ...(judged ? ['target', ''] : [])];
  return rows.length > 0 ? table(heading, rows) : '';
}

module.exports = { ratioTable };
