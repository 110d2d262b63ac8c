// The database that every server of the album routes gets.
const fs = require('node:fs');
const Database = require('better-sqlite3');
const { scratchPath } = require('./scratch');
const { withServer } = require('./servers');

const ARTISTS = 200;
const ALBUMS = 5000;
const WORDS = 'Blue,Night,River,Electric,Quiet,Golden,Winter,Paper,Salt & Stone,Echo,<Live>'.split(',');
const GENRES = ['Rock', 'Jazz', 'Folk', 'R&B', 'Classical', 'Pop'];

/** As `withServer`, with a fresh, seeded SQLite file in `DB_FILE`. */
async function withAlbumServer(app, use) {
  const dbFile = scratchPath(`${app.name}.db`);
  seed(dbFile);

  try {
    return await withServer({ ...app, env: { ...app.env, DB_FILE: dbFile } }, (server) => use({ ...server, dbFile }));
  } finally {
    for (const suffix of ['', '-wal', '-shm']) fs.rmSync(dbFile + suffix, { force: true });
  }
}

function seed(file) {
  let state = 1;
  const random = (n) => (state = (state * 48271) % 2147483647) % n;
  const word = () => WORDS[random(WORDS.length)];

  const db = new Database(file);
  db.pragma('journal_mode = WAL');
  db.exec(`
    CREATE TABLE artist (id INTEGER PRIMARY KEY AUTOINCREMENT, version INTEGER NOT NULL, name VARCHAR(255) NOT NULL);
    CREATE TABLE album (id INTEGER PRIMARY KEY AUTOINCREMENT, version INTEGER NOT NULL, title VARCHAR(255) NOT NULL,
      year INTEGER NOT NULL, genre VARCHAR(255) NOT NULL, artist_id INTEGER NOT NULL REFERENCES artist (id));
    CREATE INDEX album_title ON album (title);`);

  const artist = db.prepare('INSERT INTO artist VALUES (?, 1, ?)');
  const album = db.prepare('INSERT INTO album VALUES (?, 1, ?, ?, ?, ?)');
  db.transaction(() => {
    for (let id = 1; id <= ARTISTS; id++) artist.run(id, `The ${word()} ${id} Band`);
    for (let id = 1; id <= ALBUMS; id++) {
      const title = `${WORDS[random(WORDS.length - 1)]} ${word()} No. ${String(id).padStart(4, '0')}`;
      album.run(id, title, 1950 + random(75), GENRES[random(GENRES.length)], 1 + random(ARTISTS));
    }
  })();
  db.close();
}

/** Reads a server's database behind its back. */
function query({ dbFile }, sql, ...parameters) {
  const db = new Database(dbFile, { readonly: true });
  try {
    return db.prepare(sql).all(...parameters);
  } finally {
    db.close();
  }
}

const countAlbums = (server) => query(server, 'SELECT count(*) AS n FROM album')[0].n;

module.exports = { ALBUMS, ARTISTS, countAlbums, query, withAlbumServer };
