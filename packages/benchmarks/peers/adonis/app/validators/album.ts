import vine from '@vinejs/vine';

export const createAlbum = vine.compile(
  vine.object({
    title: vine.string().trim().minLength(1).maxLength(255),
    year: vine.number().withoutDecimals().range([1900, 2100]),
    genre: vine.string(),
    artistId: vine.number().withoutDecimals(),
  }),
);
