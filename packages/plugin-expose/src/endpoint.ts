import { Domain, HttpError, publicMethodsOf, SangrealError, ValidationError } from '@sangreal/runtime';
import type { Application, Artefact, PublicMethod } from '@sangreal/runtime';
import * as rpc from './protocol';
import { failure, JsonRpcError, type Call, type Id, type Reply } from './protocol';
import { toData } from './to-data';

/** The application's services that have `static expose = ['jsonrpc']`, by their logical names. */
export function findEndpoints(application: Application): Map<string, Endpoint> {
  const exposed = application.artefacts('service').filter((service) => !service.plugin && isExposed(service));
  return new Map(exposed.map((service) => [service.logicalName, new Endpoint(service, application)]));
}

function isExposed({ value, shortName }: Artefact): boolean {
  const { expose = [] } = value as { expose?: unknown };
  if (Array.isArray(expose) && expose.every((protocol) => protocol === 'jsonrpc')) return expose.length > 0;

  throw new SangrealError('E_INVALID_EXPOSE', `${shortName}.expose is not a list of known protocols.`, {
    hint: `Write "static expose = ['jsonrpc']".`,
  });
}

/** Answers JSON-RPC requests with the public methods of one service. */
export class Endpoint {
  private readonly methods: ReadonlyMap<string, PublicMethod>;

  constructor(
    private readonly service: Artefact,
    private readonly application: Application,
  ) {
    this.methods = new Map(publicMethodsOf(service.value).map((method) => [method.name, method]));
  }

  /** @returns nothing if there were only notifications */
  async answer(body: unknown): Promise<Reply | Reply[] | undefined> {
    if (!Array.isArray(body) || body.length === 0) return this.answerOne(body);

    const { maxBatch } = this.application.config.expose;
    if (body.length > maxBatch) {
      return failure(null, rpc.INVALID_REQUEST, `A batch may have ${maxBatch} calls (expose.maxBatch).`);
    }

    const replies: Reply[] = [];
    for (const request of body) {
      const reply = await this.answerOne(request);
      if (reply) replies.push(reply);
    }
    return replies.length > 0 ? replies : undefined;
  }

  private async answerOne(request: unknown): Promise<Reply | undefined> {
    if (!rpc.isCall(request)) return failure(rpc.idOf(request), rpc.INVALID_REQUEST, 'Invalid Request');

    // In a session of its own, a call does not see what an earlier one changed and never saved.
    const { id = null } = request;
    const reply = await Domain.withNewSession(() => this.invoke(request)).then(
      (result): Reply => ({ jsonrpc: '2.0', id, result }),
      (error: unknown) => this.describeError(id, error, request.method),
    );
    return request.id === undefined ? undefined : reply;
  }

  private async invoke({ method: name, params = [], id }: Call): Promise<unknown> {
    const method = this.methods.get(name);
    if (!method) throw new JsonRpcError(rpc.METHOD_NOT_FOUND, 'Method not found');

    const values = Array.isArray(params) ? byPosition(method, params) : byName(method, params);
    const { args, errors } = await method.bind(values);
    if (errors.hasErrors()) throw invalidParams(errors.allErrors);

    const bean = this.application.beans.get<Record<string, (...args: unknown[]) => unknown>>(this.service.propertyName);
    const result = await bean[name]!(...args);
    return id === undefined ? null : toData(result);
  }

  // Only these errors are written for a caller. Any other may name tables, files or values.
  private describeError(id: Id, error: unknown, method: string): Reply {
    if (error instanceof ValidationError) return this.describeError(id, invalidParams(error.errors.allErrors), method);
    if (error instanceof HttpError) return failure(id, rpc.FAILED, error.message, { code: error.code });

    if (error instanceof JsonRpcError) {
      try {
        return failure(id, error.code, error.message, error.data === undefined ? undefined : toData(error.data));
      } catch (unsendable) {
        return this.describeError(id, unsendable, method);
      }
    }

    if (error instanceof SangrealError && error.fault && error.fault !== 'unavailable') {
      return failure(id, rpc.FAILED, 'The call was refused', { code: error.code });
    }

    this.application.logger('expose').error({ err: error }, '%s.%s failed', this.service.shortName, method);
    return failure(id, rpc.INTERNAL_ERROR, 'Internal error');
  }
}

function byPosition({ parameters }: PublicMethod, values: readonly unknown[]): readonly unknown[] {
  const last = parameters.length - 1;
  if (parameters[last]?.rest) return parameters.map((_, index) => (index < last ? values[index] : values.slice(last)));
  if (values.length <= parameters.length) return values;

  throw invalidParams([{ field: null, code: 'tooMany', message: `There may be at most ${parameters.length} values` }]);
}

function byName({ parameters }: PublicMethod, values: object): readonly unknown[] {
  // In `find({ title, year })`, the names are those of the one object.
  if (parameters.length === 1 && parameters[0]?.name === undefined) return [values];

  const given = new Map(Object.entries(values));
  const unknown = [...given.keys()].filter((field) => !parameters.some(({ name }) => name === field));
  if (unknown.length === 0) return parameters.map(({ name }) => (name === undefined ? undefined : given.get(name)));

  throw invalidParams(unknown.map((field) => ({ field, code: 'unknown', message: 'There is no such parameter' })));
}

function invalidParams(errors: readonly object[]): JsonRpcError {
  return new JsonRpcError(rpc.INVALID_PARAMS, 'Invalid params', { errors });
}
