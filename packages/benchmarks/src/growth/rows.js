const { withShop } = require('./applications');
const { ask } = require('./client');
const { FLAGS, measureJobs } = require('./measure');

const TABLE = [10_000, 100_000];
const WRITTEN = [500, 5000];
const LOOPED = [300, 3000];

const counted = (action) => (count) => ({ path: `/rows/${action}?count=${count}`, text: `"count":${count}}` });

const IN_THE_TABLE = [
  ['get one', (rows) => ({ path: `/rows/one/${rows}`, text: `"Album ${rows}"` })],
  ['a page of 25 with an association', () => ({ path: '/rows/page?max=25', text: 'Album 25<' })],
  ['insert one', () => counted('insert')(1)],
].map(([name, request]) => ({ name: `Rows in the table: ${name}`, sizes: TABLE, growth: 1, request }));

const loaded = (sizes) => [
  {
    name: 'Rows loaded with an association, in a page',
    sizes,
    request: (max) => ({ path: `/rows/page?max=${max}`, text: `Album ${max}<` }),
  },
  {
    name: 'Rows loaded with an association, as JSON',
    sizes,
    request: (max) => ({ path: `/rows/json?max=${max}`, text: `"Album ${max}"` }),
  },
];

const IN_ONE_REQUEST = [
  // Only the first of these sizes fits in V8's young generation.
  ...loaded([1000, 10_000]),
  ...loaded([10_000, 100_000]),
  { name: 'Rows loaded by their ids', sizes: [5000, 50_000], request: counted('byIds') },
  { name: 'Rows saved in one transaction', sizes: WRITTEN, request: counted('insert') },
  { name: 'Members saved with their owner', sizes: WRITTEN, request: counted('saveOwner') },
  { name: 'Members added and saved in turn', sizes: WRITTEN, request: counted('saveMembers') },
  { name: 'Members of a list saved in turn', sizes: WRITTEN, request: counted('saveEntries') },
  { name: 'Circles of new objects in one save', sizes: WRITTEN, request: counted('saveCircles') },
  { name: 'An updateAll for each loaded owner', sizes: LOOPED, request: counted('updateEach') },
  { name: 'A read and an updateAll for each loaded owner', sizes: LOOPED, request: counted('readAndUpdateEach') },
  { name: 'A deleteAll for each loaded owner', sizes: LOOPED, request: counted('deleteEach') },
  {
    name: 'Loaded members deleted with their owner',
    sizes: WRITTEN,
    prepare: async (server, count) => JSON.parse((await ask(server, counted('saveOwner')(count))).text).id,
    request: (count, id) => ({ path: `/rows/deleteOwner/${id}`, text: `"count":${count}}` }),
  },
];

function rows(rounds) {
  const measure = async (small, large) => [
    ...(await measureJobs(IN_THE_TABLE, [small, large], rounds)),
    ...(await measureJobs(IN_ONE_REQUEST, [large, large], rounds)),
  ];
  return withShop(TABLE[0], (small) => withShop(TABLE[1], (large) => measure(small, large), FLAGS), FLAGS);
}

module.exports = { rows };
