import type { Class, Command, LinkTarget } from '@sangreal/runtime';

type Awaitable<T> = T | Promise<T>;

export type Values = Record<string, unknown>;
export type CommandClasses = Readonly<Record<string, new () => Command>>;

/** What a flow shares with its subflows. Augment this interface to give your own values their types. */
export interface Conversation {
  [name: string]: unknown;
}

/** What a flow's own code is given. */
export interface FlowContext<Scope = Values> {
  /** The flow's values and commands. The back button restores them. */
  readonly flow: Scope;
  /** The back button leaves these as they are. */
  readonly conversation: Conversation;
  /** The flow scope of the subflow that has just ended. */
  readonly output: Readonly<Values>;
  /** What an action state threw, once its `catch` has taken it. */
  readonly error: unknown;
}

/** What an event does. */
export interface Transition<State extends string = string, Scope = Values, CommandName = string> {
  /** The next state. With none, it is the same state again. */
  readonly to?: State;
  /** A command to bind and validate first. If it is invalid, the page is shown again with its errors. */
  readonly bind?: CommandName;
  /** Returning false shows the page again, and undoes the changes to both scopes. */
  readonly run?: (context: FlowContext<Scope>) => unknown;
  /** Once it has been taken, the back button cannot return to an earlier page. */
  readonly once?: boolean;
  /** A link may signal the event. Otherwise it must be posted. */
  readonly allowGet?: boolean;
}

/** A state with `action` is an action state, one with `subflow` a subflow, and one without `on` an end state. */
export interface FlowState<State extends string = string, Scope = Values, CommandName = string> {
  /** By event: the next state, or a transition. A subflow's events are the names of its end states. */
  readonly on?: Readonly<Record<string, State | Transition<State, Scope, CommandName>>>;

  /** The view, if it is not named after the state. */
  readonly view?: string;
  /** More for the view's model. It runs each time that the page is shown, and stores nothing. */
  readonly model?: (context: FlowContext<Scope>) => Awaitable<object>;
  /** Where an end state sends the visitor, in place of showing a view. */
  readonly redirect?: Destination | ((context: FlowContext<Scope>) => Awaitable<Destination>);

  /** Returns the name of an event; nothing means `success`. */
  readonly action?: (context: FlowContext<Scope>) => Awaitable<string | void>;
  /** What follows when the action throws. The first one whose class fits is taken. */
  readonly catch?: readonly (Transition<State, Scope, CommandName> & { readonly error: Class; readonly to: State })[];

  /** A flow from `defineFlow`. */
  readonly subflow?: { readonly states: object };
  /** Values to put into the subflow's scope. */
  readonly input?: (context: FlowContext<Scope>) => Awaitable<object>;
}

/** A path inside the application, or a link's target. */
export type Destination = string | LinkTarget<string, string, string>;

type ScopeOf<Scope, Commands extends CommandClasses> = Scope & {
  -readonly [Name in keyof Commands]: InstanceType<Commands[Name]>;
};

/** A flow: a state machine whose view states are pages. */
export interface FlowDefinition<
  State extends string = string,
  Scope = Values,
  Commands extends CommandClasses = CommandClasses,
> {
  /** Gives the values that the flow scope starts with, and so its type. */
  readonly scope?: () => Awaitable<Scope>;
  /** The flow scope holds one object of each class, under these names. */
  readonly commands?: Commands;
  /** The folder of the views, such as `/shared/address`, if it is not the usual one. */
  readonly views?: string;
  /** The flow starts in the first. */
  readonly states: Readonly<
    Record<State, FlowState<NoInfer<State>, NoInfer<ScopeOf<Scope, Commands>>, NoInfer<keyof Commands>>>
  >;
}

/** A definition as the engine sees it. */
export interface Flow {
  readonly scope?: () => Awaitable<Values>;
  readonly commands?: CommandClasses;
  readonly views?: string;
  readonly states: Readonly<Record<string, FlowState>>;
}

export function stateIn({ states }: Flow, name: string): FlowState | undefined {
  return Object.hasOwn(states, name) ? states[name] : undefined;
}

export function transitionFor({ on = {} }: FlowState, event: string): Transition | undefined {
  const transition = Object.hasOwn(on, event) ? on[event] : undefined;
  return typeof transition === 'string' ? { to: transition } : transition;
}

export function isEnd(state: FlowState): boolean {
  return state.on === undefined;
}
