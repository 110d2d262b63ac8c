import { didYouMean, SangrealError } from '@sangreal/core';
import type { WebRequest } from '../dispatch/web-request';
import type { Model } from '../rendering/view-renderer';
import type { Controller } from './controller';

type Intercept = (model: Model) => unknown;

/** A controller's `beforeInterceptor` or `afterInterceptor`, when it is not for every action. */
export interface Interceptor {
  /** A function, or the name of one of the controller's private methods. */
  action: Intercept | string;
  only?: string | readonly string[];
  except?: string | readonly string[];
}

type Kind = 'beforeInterceptor' | 'afterInterceptor';

/** The interceptor that applies to the current action, if any. */
export function interceptorOf(webRequest: WebRequest, controller: Controller, kind: Kind): Intercept | undefined {
  type Holder = Partial<Record<string, Interceptor | Intercept>>;
  const members = controller as unknown as Holder;
  const declared = members[kind] ?? (controller.constructor as unknown as Holder)[kind];
  if (declared === undefined || typeof declared === 'function') return declared;

  const where = `${controller.constructor.name}.${kind}`;
  const intercept = typeof declared.action === 'string' ? members[declared.action] : declared.action;
  if (typeof intercept !== 'function') {
    throw new SangrealError('E_INVALID_INTERCEPTOR', `${where} has no method to run.`, {
      hint: 'Write { action: this.check, except: ["login"] }.',
    });
  }

  // A misspelt name in `only` would leave the real action unguarded.
  const [only, except] = [declared.only, declared.except].map((names) =>
    names === undefined ? names : [names].flat(),
  );
  const { controllers } = webRequest.runtime;
  const unknown = only?.find((name) => !controllers.action(webRequest.controllerName!, name));
  if (unknown !== undefined && isMisspelt(unknown, controllers.actionNames(webRequest.controllerName!))) {
    throw new SangrealError('E_UNKNOWN_ACTION', `${where} names "${unknown}", which is no action.`, {
      hint: didYouMean(unknown, controllers.actionNames(webRequest.controllerName!)),
    });
  }

  const action = webRequest.actionName!;
  return (only?.includes(action) ?? true) && !except?.includes(action) ? intercept : undefined;
}

// A base class may name actions that only some of its subclasses have, so only a near miss is an error.
function isMisspelt(name: string, actions: readonly string[]): boolean {
  return didYouMean(name, actions) !== undefined;
}
