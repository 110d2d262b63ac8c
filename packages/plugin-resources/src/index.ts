export { defineModules, type Disposition, type Resource, type ResourceModule } from './modules/definition';
export { ResourcesPlugin } from './plugin';
export type { ResourcesSettings } from './settings';
