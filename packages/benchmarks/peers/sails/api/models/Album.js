module.exports = {
  attributes: {
    version: { type: 'number', defaultsTo: 1 },
    title: { type: 'string', required: true, regex: /\S/, maxLength: 255 },
    year: { type: 'number', required: true, isInteger: true, min: 1900, max: 2100 },
    genre: { type: 'string', required: true },
    artist: { model: 'artist', columnName: 'artist_id', required: true },
  },

  customToJSON() {
    const { artist, ...rest } = this;
    return { ...rest, artistId: artist };
  },
};
