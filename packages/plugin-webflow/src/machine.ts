import { didYouMean, SangrealError, type Command, type LinkGenerator, type WebRequest } from '@sangreal/runtime';
import { isEnd, stateIn, transitionFor } from './definition';
import type { Flow, FlowContext, FlowState, Transition, Values } from './definition';
import { withCommands, type Frame } from './storage/snapshot';

const MOST_STEPS = 1000;

/** Moves a flow from one page to the next. It knows nothing of sessions or of answers. */
export class Machine {
  /** The commands that this request bound into the flow that its page belongs to. */
  readonly bound: Record<string, Command> = {};
  /** Something has happened that must not happen twice. */
  dropsHistory = false;
  ended = false;
  exit: string | null = null;

  private readonly origin: Frame | undefined;
  private output: Values = {};
  private error: unknown;

  constructor(
    private readonly webRequest: WebRequest,
    readonly frames: Frame[],
    readonly conversation: Values,
  ) {
    this.origin = frames.at(-1);
  }

  get frame(): Frame {
    return this.frames.at(-1)!;
  }

  get state(): FlowState {
    return stateIn(this.frame.flow, this.frame.state)!;
  }

  get context(): FlowContext {
    return { flow: this.frame.scope, conversation: this.conversation, output: this.output, error: this.error };
  }

  async start(flow: Flow): Promise<void> {
    await this.enter(flow, {});
    if (await this.settle()) return;
    throw new SangrealError('E_INVALID_FLOW', `"${this.frame.state}" refused a transition before the first page.`);
  }

  /** False if a command was invalid, or a transition refused. */
  async signal(transition: Transition): Promise<boolean> {
    return (await this.take(transition)) && this.settle();
  }

  /** Goes on until there is a page to show, or the flow has ended. */
  private async settle(): Promise<boolean> {
    for (let step = 0; step < MOST_STEPS; step++) {
      const { state } = this;

      if (state.subflow) {
        await this.enter(state.subflow as Flow, (await state.input?.(this.context)) ?? {});
      } else if (state.action) {
        if (!(await this.take(await this.act(state)))) return false;
      } else if (isEnd(state) && this.frames.length > 1) {
        const { state: event, scope } = this.frames.pop()!;
        this.output = scope;
        if (!(await this.take(this.require(event)))) return false;
      } else {
        if (isEnd(state)) await this.end(state);
        return true;
      }
    }
    throw new SangrealError('E_FLOW_LOOP', `The flow keeps passing "${this.frame.state}" and reaches no page.`);
  }

  private async enter(flow: Flow, input: object): Promise<void> {
    const scope = withCommands(flow, { ...(await flow.scope?.()), ...input }, this.webRequest.application);
    this.frames.push({ flow, scope, state: Object.keys(flow.states)[0]! });
  }

  private async act(state: FlowState): Promise<Transition> {
    let event: string | void;
    try {
      event = await state.action!(this.context);
    } catch (error) {
      const handler = state.catch?.find((each) => error instanceof each.error);
      if (!handler) throw error;

      this.error = error;
      return handler;
    }
    return this.require(event ?? 'success');
  }

  private require(event: string): Transition {
    const transition = transitionFor(this.state, event);
    if (transition) return transition;

    throw new SangrealError('E_INVALID_FLOW', `The state "${this.frame.state}" has no event "${String(event)}".`, {
      hint: didYouMean(String(event), Object.keys(this.state.on ?? {})),
    });
  }

  private async take({ bind, run, to, once }: Transition): Promise<boolean> {
    if (bind !== undefined && !(await this.bind(bind))) return false;
    if ((await run?.(this.context)) === false) return false;

    this.dropsHistory ||= once === true;
    this.frame.state = to ?? this.frame.state;
    return true;
  }

  private async bind(name: string): Promise<boolean> {
    const { params } = this.webRequest;
    const command = this.frame.scope[name] as Command;
    const own = params[name];

    // As for an action's argument, parameters under the command's name are its own.
    command.bind(typeof own === 'object' && own !== null && !Array.isArray(own) ? own : params);
    if (this.frame === this.origin) this.bound[name] = command;
    return command.validate();
  }

  private async end({ redirect }: FlowState): Promise<void> {
    this.ended = this.dropsHistory = true;
    if (redirect === undefined) return;

    const target = typeof redirect === 'function' ? await redirect(this.context) : redirect;
    const links = this.webRequest.application.beans.get<LinkGenerator>('linkGenerator');
    this.exit = links.link<string, string, string>(typeof target === 'string' ? { uri: target } : target);
  }
}
