import { SangrealError, WebRequest } from '@sangreal/runtime';
import { defineFlow } from './define-flow';
import type { CommandClasses, Flow, FlowDefinition } from './definition';
import { FlowRequest } from './flow-request';

/** Answers the request with a flow. Return it from an action, which is then the address of each of its pages. */
export async function runFlow<
  State extends string,
  Scope extends object = object,
  Commands extends CommandClasses = Record<never, never>,
>(definition: FlowDefinition<State, Scope, Commands>): Promise<void> {
  const webRequest = WebRequest.current();

  if (!webRequest.application.plugins.all.some(({ name }) => name === 'webflow')) {
    throw new SangrealError('E_MISSING_PLUGIN', 'runFlow needs the plugin "webflow".', {
      hint: 'Run "sangreal install-plugin webflow".',
    });
  }
  if (!webRequest.controller) throw new SangrealError('E_INVALID_FLOW', 'runFlow works only in an action.');

  await new FlowRequest(webRequest, defineFlow(definition) as unknown as Flow).answer();
}
