import { COMPLETE } from '../dispatch/outcome';
import type { WebRequest } from '../dispatch/web-request';
import { andThen, type MaybePromise } from '../maybe-promise';
import { receiveChainModel } from '../rendering/chain';
import { render } from '../rendering/render';
import { showView } from '../rendering/render-outcome';
import { respond } from '../rendering/respond';
import { isMarkup, type Model } from '../rendering/view-renderer';
import type { Action } from './action';
import { bindArguments } from './bind-arguments';
import type { Controller } from './controller';
import { interceptorOf } from './interceptors';

/**
 * Runs an action between its controller's interceptors, and leaves what it asked for in `webRequest.outcome`.
 * @param controller an instance to use in place of a new one
 */
export function invokeAction(webRequest: WebRequest, action: Action, controller?: Controller): MaybePromise<unknown> {
  const instance = controller ?? webRequest.runtime.controllers.instantiate(webRequest.controllerName!);
  const before = interceptorOf(webRequest, instance, 'beforeInterceptor');
  webRequest.controller = instance;
  webRequest.action = action;

  const run = (): MaybePromise<unknown> =>
    andThen(bindArguments(webRequest, action), (args) =>
      andThen(action.run.apply(instance, args as never[]), (result) => {
        acceptResult(webRequest, result);
        const after = interceptorOf(webRequest, instance, 'afterInterceptor');
        return after && runAfter(webRequest, (model) => after.call(instance, model));
      }),
    );

  return andThen(receiveChainModel(webRequest), () =>
    before ? andThen(before.call(instance, {}), (verdict) => !stops(webRequest, verdict) && run()) : run(),
  );
}

/** Whether a filter or interceptor has ended the request: by returning false, or by answering it. */
export function stops(webRequest: WebRequest, verdict: unknown): boolean {
  const { response } = webRequest;
  if (verdict !== false && !webRequest.outcome && !response.isTakenOver) return false;

  webRequest.outcome ??= COMPLETE;
  return true;
}

/** Runs an after filter or interceptor. It may change the model, answer in another way, or return false to skip the view. */
export function runAfter(webRequest: WebRequest, after: (model: Model) => unknown): MaybePromise<boolean> {
  const { outcome } = webRequest;
  webRequest.outcomeIsOpen = true;

  return andThen(after(outcome?.kind === 'view' ? outcome.model : {}), (verdict) => {
    webRequest.outcomeIsOpen = false;
    if (verdict === false && webRequest.outcome === outcome && outcome?.kind === 'view') webRequest.outcome = COMPLETE;
    return verdict !== false;
  });
}

/** Makes what an action returned its answer, unless it has given one. */
export function acceptResult(webRequest: WebRequest, result: unknown): void {
  if (webRequest.outcome) return;

  const { response, runtime, controllerName, actionName } = webRequest;
  if (typeof result === 'string' || isMarkup(result)) return render(webRequest, result);
  if (Array.isArray(result)) return respond(webRequest, result);

  const view = `/${controllerName}/${actionName}`;
  const isModel = typeof result === 'object' && result !== null;

  // An action that only sets a status, or that writes to Express's response, needs no view.
  if (response.isTakenOver || (!isModel && response.status !== 200 && !runtime.hasView(view))) {
    webRequest.outcome = COMPLETE;
  } else {
    showView(webRequest, view, isModel ? result : {});
  }
}
