import { HttpError, type WebRequest } from '@sangreal/runtime';
import { transitionFor, type Flow, type Transition, type Values } from './definition';
import { FlowAnswers } from './flow-answers';
import { Machine } from './machine';
import { Execution } from './storage/execution';
import { SnapshotCodec, type Snapshot } from './storage/snapshot';

const BUTTON = '_eventId_';

// In milliseconds. A request that has had its turn for this long is taken to have died with its server.
const LONGEST_WAIT = 5 * 60_000;
const JUST_NOW = 10_000;

/** Decides what one request does to a flow: start it, show a page, or run an event. */
export class FlowRequest {
  private readonly codec: SnapshotCodec;
  private readonly answers: FlowAnswers;

  constructor(
    private readonly webRequest: WebRequest,
    private readonly flow: Flow,
  ) {
    this.codec = new SnapshotCodec(webRequest.application);
    this.answers = new FlowAnswers(webRequest);
  }

  async answer(): Promise<void> {
    const { params, response } = this.webRequest;

    // The back button must ask again, because the page may be out of date.
    response.setHeader('Cache-Control', 'no-store');
    if (params.execution === undefined) return this.start();

    // A form may have the key both in its address and in a field.
    const [execution, number = 0] = Execution.find(this.webRequest, params.list('execution')[0]) ?? [];
    if (!execution) return this.restart();

    const { snapshots, conversation, ended, exit } = execution.stored;
    const text = snapshots[number];
    const event = this.event;
    const onlyShows = this.isRead && event === undefined;
    if (text === undefined || exit !== null || (ended && !onlyShows)) return this.catchUp(execution);

    const snapshot = await this.codec.decode(text, this.flow);
    if (!snapshot) {
      execution.discard();
      return this.restart();
    }

    const machine = new Machine(this.webRequest, snapshot.frames, await this.codec.decodeValues(conversation));
    if (onlyShows) return this.answers.page(machine, execution.keyOf(number), snapshot.rejected);

    const transition = this.transitionOf(machine, event);
    if (await execution.takeTurn()) return this.signal(execution, machine, transition, text);

    // This is the second of two submits. The browser shows its answer, so it has to lead to the first one's result.
    this.answers.toFlow({ execution: execution.id, since: Date.now() });
  }

  private async start(params?: Values): Promise<void> {
    const machine = new Machine(this.webRequest, [], {});
    const execution = Execution.create(this.webRequest);

    await machine.start(this.flow);
    this.save(execution, machine, { frames: machine.frames, rejected: {} });
    this.answers.toLatest(execution, params);
  }

  private restart(): Promise<void> {
    const { request, application } = this.webRequest;
    const hasCookie = request.cookies[application.config.session.cookie.name] !== undefined;

    // A client that keeps no cookie would be sent round for ever.
    if (!hasCookie && this.ageOf('restarted') < JUST_NOW) throw this.answers.needsCookies();

    this.answers.announceRestart();
    return this.start(hasCookie ? {} : { restarted: Date.now() });
  }

  private async catchUp(execution: Execution): Promise<void> {
    const waited = this.ageOf('since');
    if (!execution.isBusy || Number.isNaN(waited)) return this.answers.toLatest(execution);
    if (waited < LONGEST_WAIT) return this.answers.wait();

    execution.discard();
    return this.restart();
  }

  private async signal(execution: Execution, machine: Machine, transition: Transition, page: string): Promise<void> {
    let hasRun = false;
    try {
      const hasMoved = await machine.signal(transition);
      hasRun = true;

      if (hasMoved) {
        this.save(execution, machine, { frames: machine.frames, rejected: {} });
      } else if (machine.dropsHistory) {
        // The page that was submitted would offer again what has now been done.
        execution.discard();
        return await this.restart();
      } else {
        const { frames } = (await this.codec.decode(page, this.flow))!;
        this.save(execution, machine, { frames, rejected: machine.bound }, execution.stored.conversation);
      }
    } catch (error) {
      // The visitor may try again, unless that would repeat what has been done.
      if (hasRun || machine.dropsHistory) execution.discard();
      else execution.passTurn();
      throw error;
    }
    this.answers.toLatest(execution);
  }

  private save(execution: Execution, machine: Machine, snapshot: Snapshot, conversation?: string): void {
    const { ended, exit, dropsHistory } = machine;
    const isShown = exit === null;

    execution.save({
      snapshot: isShown ? this.codec.encode(snapshot) : '',
      conversation: conversation ?? this.codec.encodeValues(isShown ? machine.conversation : {}),
      dropsHistory,
      ended,
      exit,
    });
    this.answers.report(machine, ended);
  }

  private transitionOf({ state }: Machine, event: string | undefined): Transition {
    if (event === undefined) throw new HttpError(400, 'The request names no event of the flow.');

    const transition = transitionFor(state, event);
    if (!transition) throw new HttpError(400, `This page has no event ${JSON.stringify(event.slice(0, 100))}.`);
    if (!this.isRead || (transition.allowGet && this.webRequest.request.method === 'GET')) return transition;

    this.webRequest.response.setHeader('Allow', 'POST');
    throw new HttpError(405, `The event "${event}" must be posted.`);
  }

  /** The button that was pressed wins over the form's own event. */
  private get event(): string | undefined {
    const { params } = this.webRequest;
    const button = Object.keys(params).find((name) => name.startsWith(BUTTON));
    return button?.slice(BUTTON.length) ?? (typeof params._eventId === 'string' ? params._eventId : undefined);
  }

  private get isRead(): boolean {
    return ['GET', 'HEAD', 'OPTIONS'].includes(this.webRequest.request.method);
  }

  /** The milliseconds since the time in a parameter; NaN if there is none. */
  private ageOf(parameter: string): number {
    return Date.now() - Number(this.webRequest.params[parameter]);
  }
}
