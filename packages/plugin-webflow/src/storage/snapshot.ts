import {
  errorsOf,
  FieldError,
  ObjectError,
  type Application,
  type Command,
  type SessionCodec,
} from '@sangreal/runtime';
import { stateIn, type Flow, type Values } from '../definition';
import { commandWith, valuesOfCommand, withReferences, withRows } from './stored-values';

/** A flow or subflow that is under way. */
export interface Frame {
  readonly flow: Flow;
  readonly scope: Values;
  state: string;
}

/** All that one page resumes from. */
export interface Snapshot {
  /** The flow, then the subflows that it is in. */
  readonly frames: Frame[];
  /** Commands that were refused, by name. Only this page shows them. */
  readonly rejected: Readonly<Record<string, Command>>;
}

interface StoredError {
  readonly code: string;
  readonly message: string;
  readonly field?: Pick<FieldError, 'field' | 'constraint' | 'rejectedValue' | 'bindingFailure'>;
}

interface StoredSnapshot {
  readonly frames: readonly { readonly state: string; readonly scope: Values }[];
  readonly rejected: readonly { readonly name: string; readonly values: Values; readonly errors: StoredError[] }[];
}

/** Turns a flow's state into text for the session, and back. */
export class SnapshotCodec {
  private readonly codec: SessionCodec;

  constructor(private readonly application: Application) {
    this.codec = application.beans.get('sessionCodec');
  }

  encodeValues(values: object): string {
    return this.codec.encode(withReferences(values), 'The state of the flow');
  }

  async decodeValues<T = Values>(text: string): Promise<T> {
    return (await withRows(this.codec.decode(text), this.application)) as T;
  }

  encode({ frames, rejected }: Snapshot): string {
    const stored: StoredSnapshot = {
      frames: frames.map(({ flow, state, scope }) => {
        const commands = Object.keys(flow.commands ?? {}).map((name) => [name, valuesOfCommand(scope[name] ?? {})]);
        return { state, scope: { ...scope, ...(Object.fromEntries(commands) as Values) } };
      }),
      rejected: Object.entries(rejected).map(([name, command]) => ({
        name,
        values: valuesOfCommand(command),
        errors: command.errors.allErrors.map(storedError),
      })),
    };
    return this.encodeValues(stored);
  }

  /** Nothing if the flow has since been changed, so that the snapshot's page is gone. */
  async decode(text: string, top: Flow): Promise<Snapshot | undefined> {
    const stored = await this.decodeValues<StoredSnapshot>(text);
    const frames: Frame[] = [];
    let next: Flow | undefined = top;

    for (const { state, scope } of stored.frames) {
      const flow: Flow | undefined = next;
      const found = flow && stateIn(flow, state);
      if (!flow || !found || found.action) return undefined;

      frames.push({ flow, state, scope: withCommands(flow, scope, this.application) });
      next = found.subflow as Flow | undefined;
    }
    if (next) return undefined;

    const rejected: Record<string, Command> = {};
    for (const { name, values, errors } of stored.rejected) {
      const type = frames.at(-1)!.flow.commands?.[name];
      if (!type) continue;

      const target = errorsOf((rejected[name] = commandWith(type, values, this.application)));
      for (const error of errors) target.add(restoredError(error, target.objectName));
    }
    return { frames, rejected };
  }
}

/** A flow scope that has a command of its own under each of the declared names. */
export function withCommands({ commands = {} }: Flow, values: Values, application: Application): Values {
  const scope = { ...values };
  for (const [name, type] of Object.entries(commands)) {
    const given = values[name];
    scope[name] = commandWith(type, given instanceof type ? valuesOfCommand(given) : given, application);
  }
  return scope;
}

// The message is stored as text, because its arguments may be any objects.
function storedError(error: ObjectError): StoredError {
  const { code, message } = error;
  if (!(error instanceof FieldError)) return { code, message };

  const { field, constraint, bindingFailure } = error;
  const value = error.rejectedValue;
  const rejectedValue = bindingFailure || typeof value !== 'object' ? value : undefined;
  return { code, message, field: { field, constraint, bindingFailure, rejectedValue } };
}

function restoredError({ code, message, field }: StoredError, objectName: string): ObjectError {
  const details = { objectName, code, codes: [], arguments: [message], defaultMessage: '{0}' };
  return field ? new FieldError({ ...details, ...field }) : new ObjectError(details);
}
