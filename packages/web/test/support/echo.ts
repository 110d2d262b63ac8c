import { Action, Controller, submittedValues } from '@sangreal/web';

/** A controller whose actions answer with where they are and what they were sent. */
export function echoController(name: string, actions = ['index', 'show']) {
  const Echo = class extends Controller {};
  Object.defineProperty(Echo, 'name', { value: name });

  for (const action of actions) {
    Object.defineProperty(Echo.prototype, action, { value: echo });
    Action()(Echo.prototype, action);
  }
  return Echo;
}

function echo(this: Controller) {
  const { controller, action, format } = this.params;
  this.render({ json: { at: `${controller}.${action}`, params: submittedValues(this.params), format } });
}

export const REST_ACTIONS = ['index', 'create', 'save', 'show', 'edit', 'update', 'delete'];
