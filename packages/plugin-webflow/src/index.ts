export { defineFlow } from './define-flow';
export type { Conversation, FlowContext, FlowDefinition, FlowState, Transition } from './definition';
export { WebflowPlugin } from './plugin';
export { runFlow } from './run-flow';
export type { WebflowSettings } from './settings';
export { testFlow, type FlowStep, type FlowTest } from './test-flow';
