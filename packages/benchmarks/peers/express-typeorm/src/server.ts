import 'reflect-metadata';
import { validate } from 'class-validator';
import express from 'express';
import { DataSource } from 'typeorm';
import { CreateAlbumDto } from './create-album.dto.js';
import { Album, Artist } from './entities.js';

const db = await new DataSource({
  type: 'better-sqlite3',
  database: process.env.DB_FILE!,
  enableWAL: true,
  prepareDatabase: (sqlite) => sqlite.pragma('synchronous = NORMAL'),
  entities: [Album, Artist],
}).initialize();
const repository = db.getRepository(Album);

// By default this app makes the usual repository calls. With TUNED=1 it makes those of someone
// who has read the SQL log: no SELECT DISTINCT pass for paging, no join in the count, no
// transaction around a single insert.
const tuned = process.env.TUNED === '1';

async function findPage(offset: number): Promise<[Album[], number]> {
  if (!tuned) {
    return repository.findAndCount({ relations: { artist: true }, order: { title: 'ASC' }, skip: offset, take: 25 });
  }
  const query = repository.createQueryBuilder('album').leftJoinAndSelect('album.artist', 'artist');
  return [await query.orderBy('album.title').offset(offset).limit(25).getMany(), await repository.count()];
}

const app = express();
app.set('view engine', 'ejs');
app.enable('view cache');
app.use(express.json());

app.get('/bench/json', (req, res) => {
  res.json({ message: 'Hello, World!' });
});

app.get('/bench/get/:id', async (req, res) => {
  const album = await repository.findOneBy({ id: Number(req.params.id) });
  if (album) res.json(album);
  else res.sendStatus(404);
});

app.get('/bench/page', async (req, res) => {
  const [albums, total] = await findPage(Number(req.query.offset) || 0);
  res.render('page', { albums, total });
});

app.post('/bench/save', async (req, res) => {
  const { title, year, genre, artistId } = req.body ?? {};
  const dto = Object.assign(new CreateAlbumDto(), { title, year, genre, artistId });
  const errors = await validate(dto);
  if (errors.length) res.status(422).json({ errors });
  else res.status(201).json(await repository.save(repository.create(dto as CreateAlbumDto), { transaction: !tuned }));
});

app.listen(Number(process.env.PORT), '127.0.0.1');
