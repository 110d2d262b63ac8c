import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { defineScript } from 'sangreal';
import { Album } from '../app/domain/Album';
import { albumJson } from '../src/album-json';

export default defineScript({
  description: 'Write every album, with its artist and songs, to a JSON file',
  arguments: { file: { description: 'where to write, such as catalogue.json' } },
  options: { force: { description: 'replace the file if it exists' } },

  run: ({ args: { file }, options, output, fail, withApplication }) =>
    withApplication(async () => {
      if (existsSync(file) && !options.force) fail(`${file} exists. Pass --force to replace it.`);

      const albums = await Album.list({ sort: ['artist.name', 'year'] });
      await writeFile(file, JSON.stringify(await Promise.all(albums.map(albumJson)), null, 2));
      output.success(`Wrote ${albums.length} albums to ${file}.`);
    }),
});
