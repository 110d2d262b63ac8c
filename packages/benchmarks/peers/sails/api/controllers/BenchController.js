/* global Album */
module.exports = {
  json(req, res) {
    return res.json({ message: 'Hello, World!' });
  },

  async get(req, res) {
    const album = await Album.findOne({ id: req.param('id') });
    return album ? res.json(album) : res.notFound();
  },

  async page(req, res) {
    const offset = Number(req.param('offset')) || 0;
    const albums = await Album.find().populate('artist').sort('title ASC').skip(offset).limit(25);
    return res.view('page', { title: 'Albums', albums, total: await Album.count() });
  },

  async save(req, res) {
    const { title, year, genre, artistId } = req.body ?? {};
    try {
      return res.status(201).json(await Album.create({ title, year, genre, artist: artistId }).fetch());
    } catch (error) {
      if (error.name !== 'UsageError') throw error;
      return res.status(422).json({ error: error.details });
    }
  },
};
