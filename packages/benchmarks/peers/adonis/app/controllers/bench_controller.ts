import type { HttpContext } from '@adonisjs/core/http';
import Album from '#models/album';
import { createAlbum } from '#validators/album';

export default class BenchController {
  json() {
    return { message: 'Hello, World!' };
  }

  get({ params }: HttpContext) {
    return Album.findOrFail(params.id);
  }

  async page({ request, view }: HttpContext) {
    const offset = Number(request.input('offset')) || 0;
    const albums = await Album.query().preload('artist').orderBy('title').offset(offset).limit(25);
    const [count] = await Album.query().count('* as total');
    return view.render('page', { albums, total: count.$extras.total });
  }

  async save({ request, response }: HttpContext) {
    const data = await request.validateUsing(createAlbum);
    return response.created(await Album.create({ ...data, version: 1 }));
  }
}
