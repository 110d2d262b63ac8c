import http from 'node:http';
import Database from 'better-sqlite3';
import express from 'express';

const db = new Database(process.env.DB_FILE);
db.pragma('journal_mode = WAL');
db.pragma('synchronous = NORMAL');

const columns = 'id, version, title, year, genre, artist_id AS artistId';
const byId = db.prepare(`SELECT ${columns} FROM album WHERE id = ?`);
const count = db.prepare('SELECT count(*) FROM album').pluck();
const page = db.prepare(`SELECT a.id, a.title, a.year, a.genre, r.name AS artist
  FROM album a LEFT JOIN artist r ON r.id = a.artist_id ORDER BY a.title LIMIT 25 OFFSET ?`);
const insert = db.prepare('INSERT INTO album (version, title, year, genre, artist_id) VALUES (1, ?, ?, ?, ?)');

const entities = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
const esc = (value) => String(value).replace(/[&<>"']/g, (c) => entities[c]);
const layout = (title, body) => `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>${esc(title)}</title></head>
<body>
<nav><a href="/">Home</a></nav>
<main>
${body}
</main>
</body>
</html>`;
const row = (a) =>
  `<tr><td><a href="/bench/get/${a.id}">${esc(a.title)}</a></td><td>${a.year}</td><td>${esc(a.genre)}</td><td>${esc(a.artist)}</td></tr>`;

const app = express();
// This app marks the limit, so it drops the per-response extras; the others keep their defaults.
app.disable('etag');
app.disable('x-powered-by');

app.get('/bench/json', (req, res) => res.json({ message: 'Hello, World!' }));

app.get('/bench/get/:id', (req, res) => {
  const album = byId.get(Number(req.params.id));
  if (!album) return res.sendStatus(404);
  res.json(album);
});

app.get('/bench/page', (req, res) => {
  const rows = page
    .all(parseInt(req.query.offset, 10) || 0)
    .map(row)
    .join('\n');
  res.send(layout('Albums', `<h1>Albums</h1>\n<table>\n${rows}\n</table>\n<p>Total: ${count.get()}</p>`));
});

app.post('/bench/save', express.json(), (req, res) => {
  const { title, year, genre, artistId } = req.body ?? {};
  const errors = [];
  if (typeof title !== 'string' || !title.trim() || title.length > 255) errors.push('title');
  if (!Number.isInteger(year) || year < 1900 || year > 2100) errors.push('year');
  if (typeof genre !== 'string') errors.push('genre');
  if (!Number.isInteger(artistId)) errors.push('artistId');
  if (errors.length) return res.status(422).json({ errors });
  const id = insert.run(title, year, genre, artistId).lastInsertRowid;
  res.status(201).json({ id, version: 1, title, year, genre, artistId });
});

// Express swaps the prototype of every req and res, which is slow in V8. With TUNED=1 Node creates
// them with that prototype already in place, so the swap changes nothing.
const options = {};
if (process.env.TUNED === '1') {
  options.IncomingMessage = class extends http.IncomingMessage {};
  options.ServerResponse = class extends http.ServerResponse {};
  app.request = Object.setPrototypeOf(options.IncomingMessage.prototype, app.request);
  app.response = Object.setPrototypeOf(options.ServerResponse.prototype, app.response);
}

http.createServer(options, app).listen(Number(process.env.PORT), '127.0.0.1');
