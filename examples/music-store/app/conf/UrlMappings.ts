import { urlMappings } from 'sangreal';
import { GENRES } from '../domain/Album';

const SCAFFOLDED = ['album', 'artist', 'song', 'post', 'purchase', 'libraryItem', 'user'];

export default urlMappings((map) => {
  const catalogue = { controller: 'catalogue', method: 'GET' } as const;

  map('/', { name: 'home', ...catalogue, action: 'home' });
  map('/albums', { name: 'albums', ...catalogue, action: 'albums' });
  map('/genres/$genre', { name: 'genre', ...catalogue, action: 'albums', constraints: { genre: { inList: GENRES } } });
  map('/albums/$slug', { name: 'album', ...catalogue, action: 'album' });
  map('/albums/$slug/cover.svg', { name: 'cover', ...catalogue, action: 'cover' });
  map('/artists', { name: 'artists', ...catalogue, action: 'artists' });
  map('/artists/$slug', { name: 'artist', ...catalogue, action: 'artist' });

  map('/search', { controller: 'search', action: 'index' });
  map('/search/suggestions', { controller: 'search', action: 'suggest' });
  map('/cart', { controller: 'cart', action: 'index' });
  map('/cart/$action/$id', { controller: 'cart' });
  map('/checkout', { controller: 'checkout', action: 'index' });
  map('/library', { controller: 'library', action: 'index' });
  map('/preferences', { controller: 'preferences', action: { GET: 'index', POST: 'save' } });

  map('/api/albums', { resources: 'albumApi', includes: ['index', 'show'] });

  map('/admin', { redirect: '/admin/album' });
  map('/admin/$controller/$action?/$id?(.$format)?', { constraints: { controller: { inList: SCAFFOLDED } } });

  map(404, { view: '/notFound' });
  map(500, { view: '/error' });
});
