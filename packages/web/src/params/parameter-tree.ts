import { limitExceeded, malformed } from '../http/http-error';
import type { Limits } from '../settings';

export type Values = Record<string, unknown>;

/** A name, an index, or `null` for the `[]` that appends. */
type Step = string | number | null;

/** On an object from XML that has one child: that child's name. */
export const ONLY_CHILD = Symbol.for('sangreal.onlyChild');

const SENT_INDEXES = Symbol.for('sangreal.indexes');
const WELL_FORMED = /^[^.[\]]+(?:\.[^.[\]]+|\[[^[\]]*\])+$/;
const STEP = /\[([^[\]]*)\]|[^.[\]]+/g;

/** Whether a key would reach or hide a part of every object, as `__proto__`, `constructor` and `toString` do. */
export function isForbiddenKey(key: string): boolean {
  return key in Object.prototype;
}

/** The steps of a name such as `songs[0].title`. A name that is not well formed is one step. */
export function stepsOf(name: string): Step[] {
  if (!WELL_FORMED.test(name)) return [name];

  return Array.from(name.matchAll(STEP), ([step, inBrackets]) => {
    if (inBrackets === undefined) return step;
    return inBrackets === '' ? null : /^\d+$/.test(inBrackets) ? Number(inBrackets) : inBrackets;
  });
}

/** A list while it is being filled. */
class IndexedList extends Map<number, unknown> {
  next = 0;
}

/** Builds nested values from flat names. One parser serves queries, forms and multipart bodies. */
export class ParameterTree {
  private readonly root: Values = {};
  private readonly groups = new Set<unknown>();

  /** @param count how many parameters the request already has */
  constructor(
    private readonly limits: Limits,
    public count = 0,
  ) {}

  add(name: string, value: unknown): void {
    if (++this.count > this.limits.parameters) throw limitExceeded('parameters', this.limits);

    // The count of separators is checked first, so that a huge name is never taken apart.
    if (name.length > 1000 && name.split(/[.[]/, 1002).length > 1001) throw limitExceeded('nesting', this.limits);
    const steps = stepsOf(name);
    if (steps.length > this.limits.nesting) throw limitExceeded('nesting', this.limits);
    if (steps.some((step) => typeof step === 'string' && isForbiddenKey(step))) return;

    let holder: Values | IndexedList = this.root;
    for (let depth = 0; depth < steps.length - 1; depth++) {
      holder = this.groupAt(holder, this.keyFor(holder, steps[depth]!), typeof steps[depth + 1] !== 'string', name);
    }

    const key = this.keyFor(holder, steps.at(-1)!);
    const earlier = read(holder, key);

    if (this.groups.has(earlier)) throw conflict(name);
    if (Array.isArray(earlier)) earlier.push(value);
    else write(holder, key, earlier === undefined ? value : [earlier, value]);
  }

  /** The finished values, in which the gaps of each list are closed. */
  build(): Values {
    return this.groups.size === 0 ? this.root : this.finishObject(this.root);
  }

  private keyFor(holder: Values | IndexedList, step: Step): string | number {
    if (!(holder instanceof IndexedList)) return String(step);
    if (step === null) return holder.next++;
    if (Number(step) > this.limits.listIndex) throw limitExceeded('listIndex', this.limits);

    holder.next = Math.max(holder.next, Number(step) + 1);
    return step;
  }

  private groupAt(holder: Values | IndexedList, key: string | number, isList: boolean, name: string): Values {
    let group = read(holder, key);
    if (group === undefined) {
      write(holder, key, (group = isList ? new IndexedList() : {}));
      this.groups.add(group);
    }

    if (!this.groups.has(group) || group instanceof IndexedList !== isList) throw conflict(name);
    return group as Values;
  }

  private finish(value: unknown): unknown {
    if (value instanceof IndexedList) return this.finishList(value);
    return this.groups.has(value) ? this.finishObject(value as Values) : value;
  }

  private finishList(list: IndexedList): unknown[] {
    const indexes = [...list.keys()].sort((a, b) => a - b);
    const values = indexes.map((index) => this.finish(list.get(index)));

    // Binding needs the indexes that were sent, or a lone songs[1].title would rename the first song.
    return list.next === values.length ? values : Object.defineProperty(values, SENT_INDEXES, { value: indexes });
  }

  private finishObject(values: Values): Values {
    for (const key of Object.keys(values)) values[key] = this.finish(values[key]);
    return values;
  }
}

function read(holder: Values | IndexedList, key: string | number): unknown {
  return holder instanceof IndexedList ? holder.get(key as number) : holder[key];
}

function write(holder: Values | IndexedList, key: string | number, value: unknown): void {
  if (holder instanceof IndexedList) holder.set(key as number, value);
  else holder[key] = value;
}

function conflict(name: string): Error {
  return malformed(`The parameter "${name.slice(0, 100)}" gives another shape to a name that was already used.`);
}
