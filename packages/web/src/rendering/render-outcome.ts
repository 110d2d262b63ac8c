import { SangrealError } from '@sangreal/core';
import type { WebRequest } from '../dispatch/web-request';
import { andThen, type MaybePromise } from '../maybe-promise';
import type { Model, ViewOptions } from './view-renderer';

/** A view's or template's name from `app/views`: `show` is `/album/show` in the controller `album`. */
export function absoluteViewName({ controllerName }: WebRequest, name: string): string {
  return name.startsWith('/') ? name : controllerName ? `/${controllerName}/${name}` : `/${name}`;
}

/** Chooses the view, which is rendered once the after filters have seen its model. */
export function showView(webRequest: WebRequest, view: string, model: object, options: ViewOptions = {}): void {
  const { chainModel } = webRequest;
  const merged = (chainModel ? { ...chainModel, ...model } : model) as Model;
  webRequest.outcome = { kind: 'view', view: absoluteViewName(webRequest, view), model: merged, options };
}

/** Renders the view or template that was chosen, or throws the error. */
export function renderOutcome(webRequest: WebRequest): MaybePromise<void> {
  const { outcome, response, runtime } = webRequest;
  if (!outcome || outcome.kind === 'complete') return;
  if (outcome.kind === 'error') throw outcome.error;
  if (outcome.kind === 'forward') {
    throw new SangrealError('E_INVALID_FORWARD', 'An action that answers an error cannot forward.', {
      hint: 'Render or redirect instead.',
    });
  }

  const page =
    outcome.kind === 'view'
      ? runtime.views.renderView(outcome.view, outcome.model, webRequest, outcome.options)
      : runtime.views.renderTemplate(outcome.template, outcome.options, webRequest);

  return andThen(page, (html) => {
    response.body = html;
    response.contentType ??= 'text/html';
  });
}
