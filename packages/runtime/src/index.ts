export * from './api/core';
export * from './api/validation';
export { createApplication } from './create-application';
export * from './api/scripts';
