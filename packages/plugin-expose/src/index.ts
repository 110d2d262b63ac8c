export { ExposePlugin } from './plugin';
export { JsonRpcError } from './protocol';
export type { ExposeSettings } from './settings';
