export * from './api/core';
export { createApplication } from './create-application';
export * from './api/scripts';
