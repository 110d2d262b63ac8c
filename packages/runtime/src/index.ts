export * from './api/core';
export * from './api/validation';
export * from './api/orm';
export * from './api/queries';
export * from './api/web';
export { createApplication } from './create-application';
export * from './api/scaffolding';
export * from './api/scripts';
export * from './api/views';
