import { didYouMean } from '@sangreal/core';
import { splitPath } from '../mappings/request-path';
import type { WebRequest } from './web-request';

/** In development, why a path leads nowhere. Elsewhere the names of controllers are nobody's business. */
export function explainUnmapped({ application, runtime, path }: WebRequest): string | undefined {
  if (application.environment !== 'development') return undefined;

  const [controller = '', action = ''] = splitPath(path).decoded;
  const controllers = application.artefacts('controller').map(({ logicalName }) => logicalName);
  const [name, known] = controllers.includes(controller)
    ? [action, runtime.controllers.actionNames(controller)]
    : [controller, controllers];

  const guess = known.includes(name) ? undefined : didYouMean(name, known);
  return `No URL mapping leads from this path to an action. ${guess ?? 'See "sangreal url-mappings-report".'}`;
}
