import { didYouMean, SangrealError } from '@sangreal/runtime';
import { isEnd, stateIn, transitionFor } from './definition';
import type { CommandClasses, Flow, FlowDefinition, FlowState } from './definition';

/** Checks a flow and returns it, for `runFlow` or as a `subflow`. */
export function defineFlow<
  State extends string,
  Scope extends object = object,
  Commands extends CommandClasses = Record<never, never>,
>(definition: FlowDefinition<State, Scope, Commands>): FlowDefinition<State, Scope, Commands> {
  const flow = definition as unknown as Flow;
  const states = Object.entries(flow.states);
  if (states.length === 0) throw new SangrealError('E_INVALID_FLOW', 'A flow needs at least one state.');

  for (const [name, state] of states) checkState(flow, name, state);
  return definition;
}

function checkState(flow: Flow, name: string, state: FlowState): void {
  const refuse = (problem: string, hint?: string): never => {
    throw new SangrealError('E_INVALID_FLOW', `The state "${name}" ${problem}.`, { hint });
  };
  const events = Object.keys(state.on ?? {});
  const commands = Object.keys(flow.commands ?? {});

  // JavaScript lists such keys first, which would change the state that the flow starts in.
  if (/^\d+$/.test(name)) refuse('is named with a number', `Call it "step${name}".`);
  if (state.action && state.subflow) refuse('has both an action and a subflow');
  if (state.action && isEnd(state)) refuse('has an action and no events', `Add on: { success: 'nextState' }.`);
  if (state.redirect && !isEnd(state)) refuse('has events and a redirect', 'Only an end state can redirect.');
  if (state.catch && !state.action) refuse('has "catch" and no action');

  // Such a name would arrive as a nested parameter.
  const nested = events.find((event) => /[.[\]]/.test(event));
  if (nested !== undefined) refuse(`has the event "${nested}"`, 'Use no dot or bracket in its name.');

  for (const { to, bind } of [...events.map((event) => transitionFor(state, event)!), ...(state.catch ?? [])]) {
    if (to !== undefined && !stateIn(flow, to)) {
      refuse(`leads to "${to}", which is no state`, didYouMean(to, Object.keys(flow.states)));
    }
    if (bind !== undefined && !commands.includes(bind)) {
      refuse(`binds "${bind}", which is not in "commands"`, didYouMean(bind, commands));
    }
  }

  for (const [end, inner] of Object.entries((state.subflow as Flow | undefined)?.states ?? {})) {
    if (isEnd(inner) && !events.includes(end)) refuse(`has no event for "${end}", where its subflow can end`);
  }
}
