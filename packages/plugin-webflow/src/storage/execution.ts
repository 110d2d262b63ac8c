import { randomBytes } from 'node:crypto';
import type { WebRequest } from '@sangreal/runtime';

const FORMAT = 1;
const PREFIX = 'webflow.';
const KEY = /^([\da-f]{24})(?:-(\d{1,9}))?$/;

interface StoredExecution {
  readonly format: number;
  /** `controller/action`, so that a key opens no other flow. */
  readonly owner: string;
  /** The end of the name of the session's value that the next event must take. */
  readonly turn: string;
  readonly usedAt: number;
  /** The number of the newest snapshot. */
  readonly latest: number;
  readonly snapshots: Readonly<Record<number, string>>;
  readonly conversation: string;
  readonly ended: boolean;
  /** Where its end state sent the visitor. */
  readonly exit: string | null;
}

/** What a request adds to an execution. */
export interface Progress extends Pick<StoredExecution, 'conversation' | 'ended' | 'exit'> {
  readonly snapshot: string;
  readonly dropsHistory: boolean;
}

/**
 * One run of a flow, in the session. A request must take its turn before it runs an event. A turn is never issued
 * twice, so a request that read the session before another one's event cannot act on what it read.
 */
export class Execution {
  private constructor(
    private readonly webRequest: WebRequest,
    readonly id: string,
    public stored: StoredExecution,
  ) {}

  static create(webRequest: WebRequest): Execution {
    const empty = { turn: '', usedAt: 0, latest: 0, snapshots: {}, conversation: '', ended: false, exit: null };
    return new Execution(webRequest, random(12), { format: FORMAT, owner: ownerOf(webRequest), ...empty });
  }

  /** The execution that a key names, and the number of the snapshot if it names one. */
  static find(webRequest: WebRequest, key: unknown): [Execution, number] | undefined {
    const [, id, number = 0] = (typeof key === 'string' && KEY.exec(key)) || [];
    const stored = id && (webRequest.session[PREFIX + id] as StoredExecution | undefined);

    if (!stored || stored.format !== FORMAT || stored.owner !== ownerOf(webRequest)) return undefined;
    return [new Execution(webRequest, id, stored), Number(number)];
  }

  keyOf(snapshot = this.stored.latest): string {
    return `${this.id}-${snapshot}`;
  }

  /** Whether another request is running one of its events. */
  get isBusy(): boolean {
    return !this.stored.ended && this.webRequest.session[this.turnName] === undefined;
  }

  takeTurn(): Promise<boolean> {
    return this.webRequest.takeFromSession(this.turnName);
  }

  /** Lets the next event run. */
  passTurn(): void {
    const { session } = this.webRequest;

    session[PREFIX + this.id] = this.stored = { ...this.stored, turn: random(6), usedAt: Date.now() };
    if (!this.stored.ended) session[this.turnName] = true;
  }

  save({ snapshot, dropsHistory, ...rest }: Progress): void {
    const { maxSnapshots } = this.webRequest.application.config.webflow;
    const latest = this.stored.latest + 1;
    const all = Object.entries({ ...(!dropsHistory && this.stored.snapshots), [latest]: snapshot });

    this.stored = { ...this.stored, ...rest, latest, snapshots: Object.fromEntries(all.slice(-maxSnapshots)) };
    this.passTurn();
    this.makeRoom();
  }

  discard(): void {
    this.remove(PREFIX + this.id);
  }

  // Those that have ended go first, then those that were used longest ago.
  private makeRoom(): void {
    const { session, application } = this.webRequest;
    const others = Object.keys(session)
      .filter((name) => name.startsWith(PREFIX) && name !== PREFIX + this.id && KEY.test(name.slice(PREFIX.length)))
      .map((name) => ({ name, ...(session[name] as StoredExecution) }))
      .sort((a, b) => Number(a.ended) - Number(b.ended) || b.usedAt - a.usedAt);

    for (const { name } of others.slice(application.config.webflow.maxExecutions - 1)) this.remove(name);
  }

  private remove(prefix: string): void {
    const { session } = this.webRequest;
    for (const name of Object.keys(session)) if (name.startsWith(prefix)) delete session[name];
  }

  private get turnName(): string {
    return `${PREFIX}${this.id}.${this.stored.turn}`;
  }
}

function ownerOf({ controllerName, actionName }: WebRequest): string {
  return `${controllerName}/${actionName}`;
}

function random(bytes: number): string {
  return randomBytes(bytes).toString('hex');
}
