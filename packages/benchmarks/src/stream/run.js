// Streams a table with `for await`, and shows that memory does not grow with the rows read.
// Usage: npm run bench:stream -- [rows] [database URL]. Without a URL it uses a temporary SQLite file.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { createApplication, Domain, Property, Reference, sql } = require('../../../../dist');

const SAMPLES = 10;
const SENSORS = 100;
// The heap may grow by this much between the first sample and any later one.
const ALLOWED_GROWTH = 5_000_000;

class Sensor extends Domain {
  static mapping = { table: 'bench_sensor' };
}
Property({ type: 'string' })(Sensor.prototype, 'name');

class Reading extends Domain {
  static mapping = { table: 'bench_reading' };
}
Property({ type: 'string' })(Reading.prototype, 'note');
Property({ type: 'int' })(Reading.prototype, 'amount');
Property({ type: 'datetime' })(Reading.prototype, 'takenAt');
Reference(() => Sensor)(Reading.prototype, 'sensor');

async function fill(rows) {
  for (let number = 0; number < Math.min(SENSORS, rows); number++) {
    const sensor = await Sensor.create({ name: `Sensor ${number}` }).save({ failOnError: true });
    const values = { note: 'A reading like any other', amount: 1, takenAt: new Date(), sensor };
    await Reading.create(values).save({ failOnError: true });
  }

  // Each statement doubles the table.
  for (let count = await Reading.count(); count < rows; count = await Reading.count()) {
    const columns = sql`version, note, amount, taken_at, sensor_id`;
    await sql`insert into bench_reading (${columns}) select ${columns} from bench_reading limit ${rows - count}`;
  }
}

function sample(read) {
  globalThis.gc();
  const { heapUsed, rss } = process.memoryUsage();
  return { read, heapUsed, rss };
}

/** The loop runs in one session, as in a request or a script, and uses an association of each row. */
function measure(rows) {
  return Reading.withSession(async () => {
    const samples = [];
    let read = 0;

    for await (const reading of Reading.where()) {
      if (await reading.sensor) read += reading.amount;
      if (read % Math.ceil(rows / SAMPLES) === 0) samples.push(sample(read));
    }

    if (read !== rows) throw new Error(`Read ${read} of ${rows} rows.`);
    return samples;
  });
}

function report(samples, seconds) {
  const megabytes = (bytes) => Number((bytes / 1e6).toFixed(1));
  console.table(
    samples.map(({ read, heapUsed, rss }) => ({
      rows: read,
      'heap MB': megabytes(heapUsed),
      'resident MB': megabytes(rss),
    })),
  );

  const growth = Math.max(...samples.map(({ heapUsed }) => heapUsed)) - samples[0].heapUsed;
  console.log(`The heap, after a full collection, grew by ${megabytes(growth)} MB in ${seconds.toFixed(1)} s.`);
  if (growth > ALLOWED_GROWTH) process.exitCode = 1;
}

async function main([count = '1000000', url]) {
  const rows = Number(count);
  if (!Number.isInteger(rows) || rows < SAMPLES)
    throw new Error(`The rows must be a whole number, ${SAMPLES} or more.`);

  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sangreal-stream-'));
  const application = createApplication({
    environment: 'test',
    variables: {},
    artefacts: { domain: [Sensor, Reading] },
    config: { dataSource: { url: url ?? `sqlite:${path.join(folder, 'stream.db')}`, dbCreate: 'create-drop' } },
  });

  try {
    await application.start();
    await fill(rows);

    const started = performance.now();
    report(await measure(rows), (performance.now() - started) / 1000);
  } finally {
    await application.stop();
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

void main(process.argv.slice(2));
