export { PropertySetPlugin } from './plugin';
