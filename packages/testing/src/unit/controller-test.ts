import { camelCase, withoutSuffix, type Class } from '@sangreal/core';
import { FORM_TOKEN_FIELD, runAction, type Controller, type ControllerActions } from '@sangreal/web';
import type { Host } from '../application/host';
import { mustAwait } from '../lifecycle/awaited';
import { answerRequest } from '../requests/answer-request';
import { DispatchTest } from './dispatch-test';

type OwnActions<T> = {
  [Name in Exclude<keyof T, keyof Controller | `${'before' | 'after'}Interceptor`>]: T[Name] extends (
    ...args: never[]
  ) => unknown
    ? Name
    : never;
}[Exclude<keyof T, keyof Controller | `${'before' | 'after'}Interceptor`>];

// Generated types also know the actions that scaffolding and plugins add. Without them, any name may be one of those.
type KnownActions<T extends Controller> = [keyof ControllerActions] extends [never]
  ? string & {}
  : ControllerActions[T['controllerName'] & keyof ControllerActions];

/** The name of one of a controller's actions. */
export type ActionOf<T extends Controller> = (OwnActions<T> & string) | KnownActions<T>;

/** The test of a controller. */
export class ControllerTest<T extends Controller> extends DispatchTest<T> {
  /** @internal */
  constructor(host: Host, subject: Class<T>) {
    super(host, subject);
    host.controllerName = camelCase(withoutSuffix(subject.name, 'Controller'));
  }

  /** The instance that answers this test's calls, with its beans injected. */
  get controller(): T {
    const controller = this.bean(this.subject);
    this.application.beans.value(camelCase(this.subject.name), controller);
    return controller;
  }

  /**
   * Runs an action as a request does: its guards, its interceptors, the binding of its arguments, and its view.
   * No filter runs. An error that would be a 500 is thrown.
   * @param params they are added to `params`, for this call only
   */
  readonly call = (action: ActionOf<T>, params: object = {}): Promise<void> => this.run('call', action, params, false);

  /** As `call`, behind the application's filters. */
  readonly withFilters = (action: ActionOf<T>, params: object = {}): Promise<void> =>
    this.run('withFilters', action, params, true);

  /** Puts a token into `params` that `withForm` accepts once, and returns it. */
  readonly addFormToken = (): Promise<string> =>
    mustAwait('addFormToken', async () => {
      const token = await this.host.visitor.prepare((webRequest) => webRequest.createFormToken());
      return (this.params[FORM_TOKEN_FIELD] = token);
    });

  private run(name: string, actionName: string, params: object, filtered: boolean): Promise<void> {
    const label = `${name}('${actionName}')`;

    return mustAwait(label, () => {
      const controller = this.host.controllerName!;
      const { name: action } = this.runtime.controllers.requireAction(controller, actionName);
      const { id } = { ...this.params, ...params } as { id?: string };
      const path = this.pathOf({ controller, action, id: typeof id === 'object' ? undefined : id });

      return this.host.visitor.send(label, path, params, (webRequest, read) =>
        answerRequest(webRequest, async () => {
          await read();
          webRequest.enter(controller, action);
          await this.withOnly(
            () => filtered,
            () => runAction(webRequest),
          );
        }),
      );
    });
  }
}
