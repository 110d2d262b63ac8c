export { Post } from './app/domain/Post';
export { BlogPlugin, type BlogSettings } from './BlogPlugin';
