// Measures a job at two sizes, in turns.
const { ask, probe } = require('./client');

/** Short jobs are repeated until a sample has about this many milliseconds of CPU time. */
const SAMPLE = 60;

/** A job that does not grow is one short request, whose code takes more runs to be compiled. */
const warmUpsOf = ({ growth }) => (growth === 1 ? 12 : 5);

/** Without it, V8 frees buffers after a collection has reported, and the probe would miss them. */
const FLAGS = '--no-concurrent-array-buffer-sweeping';

/** Each round's CPU time and memory, for each size. `sample` gets 0 for the small one and 1 for the large. */
async function inTurns(rounds, warmUps, sample) {
  const samples = [[], []];
  for (let round = -warmUps; round < rounds; round++) {
    for (const side of [0, 1]) {
      const one = await sample(side, round < 0);
      if (round >= 0) samples[side].push(one);
    }
  }
  return samples;
}

/**
 * A job has a `request` for a size, or a `run` that makes its own. What `prepare` does is not measured, and its result
 * is their last argument.
 */
async function measureJob(job, servers, rounds) {
  const { sizes, prepare, request, run } = job;
  const repeats = [1, 1];

  const costs = await inTurns(rounds, warmUpsOf(job), async (side, isWarmUp) => {
    const [server, size, count] = [servers[side], sizes[side], repeats[side]];
    const prepared = [];
    while (prepared.length < count) prepared.push(await prepare?.(server, size));
    const same = !prepare && request?.(size);

    await probe(server, 'begin');
    for (const given of prepared) await (run ? run(server, size, given) : ask(server, same || request(size, given)));
    const { cpu, bytes } = await probe(server, 'end');

    if (isWarmUp) repeats[side] = Math.ceil((SAMPLE * count) / cpu);
    return { cpu: cpu / count, bytes: bytes / count };
  });
  return { ...job, costs };
}

/** `servers` has the one for the small size, and the one for the large. */
async function measureJobs(jobs, servers, rounds) {
  const results = [];
  for (const job of jobs) results.push(await measureJob(job, servers, rounds));
  return results;
}

module.exports = { FLAGS, inTurns, measureJobs };
