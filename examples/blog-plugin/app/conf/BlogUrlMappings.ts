import { urlMappings } from 'sangreal';

// These join a host's mappings. UrlMappings.ts is only for running the plugin alone.
export default urlMappings((map) => {
  map('/blog', { name: 'blog', controller: 'blog', action: 'index' });
  map('/blog/$slug', { name: 'blogPost', controller: 'blog', action: 'show' });
});
