// Times a page of 25 rows in a layout, beside the same page made by joining strings. No HTTP and no database.
// Usage: node packages/benchmarks/src/views/render-page.js [renders in a round]
const assert = require('node:assert');
const { Controller, createApplication, WebRequest } = require('../../../runtime');

const RENDERS = Number(process.argv[2] ?? 20_000);
const ROUNDS = 7;

const LAYOUT = `<!doctype html><html lang="en"><head><title><g:layoutTitle/></title><g:layoutHead/></head>
<body><nav><a href="/">Home</a></nav><main><g:layoutBody/></main></body></html>`;

const VIEW = `<html><head><meta name="layout" content="main"><title>Albums</title></head><body><table>
<g:each in="\${albums}" var="album"><tr><td><g:link action="show" id="\${album.id}"><%= album.title %></g:link></td>
<td><%= album.year %></td><td><%= album.genre %></td><td><%= (await album.artist).name %></td></tr></g:each>
</table><p>Total: <%= total %></p></body></html>`;

const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
const escape = (value) => String(value).replace(/[&<>"']/g, (character) => ENTITIES[character]);

function byHand({ albums, total }) {
  const row = (album) => `<tr><td><a href="/album/show/${album.id}">${escape(album.title)}</a></td>
<td>${album.year}</td><td>${escape(album.genre)}</td><td>${escape(album.artist.row.name)}</td></tr>`;

  return `<!doctype html><html lang="en"><head><title>Albums</title></head>
<body><nav><a href="/">Home</a></nav><main><table>
${albums.map(row).join('')}
</table><p>Total: ${total}</p></main></body></html>`;
}

/** As much of a loaded association as a view sees. */
class Loaded {
  constructor(row) {
    this.row = row;
  }
  then(resolve) {
    resolve(this.row);
  }
  [Symbol.for('sangreal.loaded')]() {
    return this.row;
  }
}

class AlbumController extends Controller {}

async function microsecondsOf(render) {
  const start = performance.now();
  // Measuring the bytes joins the pieces of a string, as sending it would.
  for (let count = 0; count < RENDERS; count++) Buffer.byteLength(await render());
  return ((performance.now() - start) * 1000) / RENDERS;
}

async function main() {
  const application = await createApplication({
    environment: 'test',
    artefacts: { controller: [AlbumController] },
  }).start();
  const views = application.beans.get('viewRenderer');
  views.replaceView('/layouts/main', LAYOUT);
  views.replaceView('/album/index', VIEW);

  const albums = Array.from({ length: 25 }, (_, id) => {
    return {
      id,
      title: `Rock & Roll ${id}`,
      year: 1970 + id,
      genre: 'Rock',
      artist: new Loaded({ name: `Artist ${id}` }),
    };
  });
  const model = { albums, total: 1000 };
  const webRequest = Object.assign(WebRequest.detached(application), { controllerName: 'album', actionName: 'index' });
  const contenders = {
    'by hand': () => byHand(model),
    view: () => views.renderView('/album/index', model, webRequest),
  };

  await webRequest.run(async () => {
    assert.strictEqual(await contenders.view(), contenders['by hand']());

    const times = { 'by hand': [], view: [] };
    for (let round = 0; round < ROUNDS; round++) {
      for (const [name, render] of Object.entries(contenders)) times[name].push(await microsecondsOf(render));
    }
    for (const [name, all] of Object.entries(times)) {
      console.log(`${name}: ${all.sort((a, b) => a - b)[ROUNDS >> 1].toFixed(1)} µs a page`);
    }
  });
  await application.stop();
}

main();
