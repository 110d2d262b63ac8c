import { SangrealError } from '@sangreal/core';
import { CallSite } from '../lifecycle/call-site';
import { show } from '../lifecycle/show';

/** How often a method must be called: exactly so often, or from the first number to the second. */
export type CallCount = number | readonly [least: number, most: number];

type Method = (...args: unknown[]) => unknown;

interface Demand {
  /** Such as `StoreService.buy`, or `static Album.count`. */
  readonly method: string;
  readonly least: number;
  readonly most: number;
  readonly answer: Method;
  readonly site: CallSite;
  calls: number;
}

/** The calls that one mock expects, and those that it got. */
export class Demands {
  private readonly all: Demand[] = [];
  /** In strict order: the demand that took the last call. Those before it are over. */
  private position = 0;
  /** The code under test may catch these, so `verify` throws them again. */
  private readonly failures: unknown[] = [];

  constructor(private readonly isLoose: boolean) {}

  add(method: string, count: CallCount, answer: Method): void {
    const [least, most] = Array.isArray(count) ? (count as [number, number]) : [count as number, count as number];
    if (!Number.isInteger(least) || least < 0 || !(Number.isInteger(most) || most === Infinity) || most < least) {
      throw new SangrealError('E_INVALID_DEMAND', `${show(count)} is not a number of calls for ${method}.`, {
        hint: 'Give a whole number, or a range such as [0, 2] or [1, Infinity].',
      });
    }
    this.all.push({ method, least, most, answer, site: new CallSite(), calls: 0 });
  }

  answer(method: string, self: unknown, args: unknown[]): unknown {
    const open = this.all.slice(this.position);
    const demand = open.find((candidate) => candidate.method === method && candidate.calls < candidate.most);
    const call = `${method}(${args.map(show).join(', ')})`;

    if (!demand) throw this.refuse(`${call} was called, but ${this.whyNot(method)}.`);

    const skipped = this.isLoose ? undefined : open.slice(0, open.indexOf(demand)).find(isUnmet);
    if (skipped) throw this.refuse(`${call} was called, but ${skipped.method} was demanded first.`);

    if (!this.isLoose) this.position = this.all.indexOf(demand);
    demand.calls++;
    return this.watch(() => demand.answer.apply(self, args));
  }

  verify(): void {
    if (this.failures.length > 0) throw this.failures[0];

    const unmet = this.all.filter(isUnmet);
    const lines = unmet.map(
      (demand) => `${demand.method} was demanded ${countOf(demand)}, but was called ${times(demand.calls)}.`,
    );
    if (unmet[0]) throw unmet[0].site.blame(new SangrealError('E_ASSERTION_FAILED', lines.join('\n')));
  }

  private whyNot(method: string): string {
    const own = this.all.filter((demand) => demand.method === method);
    if (own.length === 0) return 'it was not demanded';
    if (own.some(({ calls, most }) => calls < most)) return `it was demanded before ${this.all[this.position]?.method}`;

    const most = own.reduce((sum, demand) => sum + demand.most, 0);
    return most === 0 ? 'it must never be' : `it was demanded at most ${times(most)}`;
  }

  private refuse(problem: string): SangrealError {
    const error = new CallSite().blame(new SangrealError('E_ASSERTION_FAILED', problem));
    this.failures.push(error);
    return error;
  }

  /** An answer may throw on purpose, but a failed `expect` in it fails the test. */
  private watch(answer: () => unknown): unknown {
    const note = (error: unknown): never => {
      if (typeof error === 'object' && error !== null && 'matcherResult' in error) this.failures.push(error);
      throw error;
    };

    try {
      const result = answer();
      return result instanceof Promise ? result.catch(note) : result;
    } catch (error) {
      return note(error);
    }
  }
}

function isUnmet({ calls, least }: Demand): boolean {
  return calls < least;
}

function countOf({ least, most }: Demand): string {
  return least === most ? times(least) : `at least ${times(least)}`;
}

function times(count: number): string {
  return count === 1 ? 'once' : `${count} times`;
}
