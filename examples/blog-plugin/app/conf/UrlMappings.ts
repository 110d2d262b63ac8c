import { urlMappings } from 'sangreal';

export default urlMappings((map) => {
  map('/$controller/$action?/$id?(.$format)?');
  map('/', { controller: 'blog', action: 'index' });

  map(404, { view: '/notFound' });
  map(500, { view: '/error' });
});
