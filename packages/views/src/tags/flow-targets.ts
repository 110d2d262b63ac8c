import { SangrealError } from '@sangreal/core';
import type { Page } from '../rendering/page';
import type { TargetAttrs } from './link-tags';

/** Whether this is a page of a flow, and the tag leads to the flow's own action. */
export function staysInFlow(attrs: TargetAttrs, { webRequest }: Page): boolean {
  if (!webRequest?.flowPage) return false;

  const { controller, action = controller === undefined ? webRequest.actionName : undefined } = attrs;
  const isElsewhere = attrs.url ?? attrs.uri ?? attrs.mapping ?? attrs.resource;
  const isOwnController = controller === undefined || controller === webRequest.controllerName;
  return !isElsewhere && isOwnController && action === webRequest.actionName;
}

/** The target that resumes the flow from this page. */
export function inFlow({ event, id, params, fragment, absolute }: TargetAttrs, page: Page): TargetAttrs {
  const flowPage = page.webRequest?.flowPage;
  if (!flowPage) {
    throw new SangrealError('E_INVALID_ATTRIBUTE', `The event "${event}" needs a flow, and this page is not in one.`);
  }

  const { uri, execution } = flowPage;
  return { uri, fragment, absolute, params: { id, ...params, execution, _eventId: event } };
}
