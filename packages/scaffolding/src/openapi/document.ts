import { capitalise, naturalName, type Application } from '@sangreal/core';
import { Operations } from './operations';
import { apiRoutes } from './routes';
import type { Schema } from './schemas';

/** An OpenAPI 3.1 document, from the URL mappings and the constraints. The application need only be prepared. */
export function openApiDocument(application: Application): Schema {
  const { metadata, config } = application;
  const operations = new Operations(application);
  const paths: Record<string, Schema> = {};
  const ids = new Set<string>();

  for (const route of apiRoutes(application)) {
    const { controller, action, path } = route;
    const method = route.method.toLowerCase();
    if (action.responseFormats?.every((format) => format === 'html') || paths[path]?.[method]) continue;

    const stem = controller + capitalise(route.managed && method === 'patch' ? method : action.name);
    let operationId = stem;
    for (let count = 2; ids.has(operationId); count++) operationId = stem + count;
    ids.add(operationId);

    (paths[path] ??= {})[method] = { operationId, tags: [naturalName(controller)], ...operations.describe(route) };
  }

  const { serverURL, contextPath } = config.server;
  const base = serverURL?.replace(/\/$/, '') ?? '';
  const url = base && new URL(base).pathname !== '/' ? base : base + contextPath.replace(/\/$/, '');

  const document = {
    openapi: '3.1.0',
    info: {
      title: metadata.name ?? 'Application',
      version: metadata.version ?? '0.0.0',
      description: metadata.description,
    },
    servers: [{ url: url || '/' }],
    paths,
    components: { schemas: operations.schemas },
  };

  // This drops every key that has no value.
  return JSON.parse(JSON.stringify(document)) as Schema;
}
