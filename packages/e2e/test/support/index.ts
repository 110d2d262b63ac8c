export { eventually } from './eventually';
export { Program, succeed, type Result, type RunOptions } from './program';
export { CHECKOUT, createApp, SANGREAL, sangreal, TestApplication, type Server } from './test-application';
export { describeWithTerminal } from './pseudo-terminal';
export { expectTypeErrors } from './type-errors';
export { copyExamples } from './examples';
