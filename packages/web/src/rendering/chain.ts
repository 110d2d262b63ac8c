import type { Application } from '@sangreal/core';
import { isDomainClass, type DomainClass } from '../controllers/domain-class';
import type { WebRequest } from '../dispatch/web-request';
import type { AnyLinkTarget } from '../links/link-target';
import type { MaybePromise } from '../maybe-promise';
import type { Values } from '../params/parameter-tree';
import { redirect } from './redirect';
import type { Model } from './view-renderer';

/** Stands in a stored model for a saved domain object. It is part of the stored format. */
const REFERENCE = '$domain';

/** Redirects, and hands a model to the next action through the flash. */
export function chain(webRequest: WebRequest, { model, ...target }: AnyLinkTarget & { model?: object }): void {
  const entries = Object.entries({ ...webRequest.chainModel, ...model });
  const stored = entries.map(([name, value]) => [
    name,
    Array.isArray(value) ? value.map(toReference) : toReference(value),
  ]);

  redirect(webRequest, target);
  webRequest.sessionState.nextChainModel = Object.fromEntries(stored) as Values;
}

/** Gives the request the model of the `chain` that led to it, with its domain objects loaded again. */
export function receiveChainModel(webRequest: WebRequest): MaybePromise<void> {
  const stored = webRequest.chainModel ? undefined : webRequest.openSession?.chainModel;
  return stored && loadModel(webRequest.application, stored).then((model) => void (webRequest.chainModel = model));
}

async function loadModel(application: Application, stored: Values): Promise<Model> {
  const load = (value: unknown): unknown => {
    const name = (value as Values | null | undefined)?.[REFERENCE];
    if (name === undefined) return value;

    const type = application.artefacts<DomainClass>('domain').find(({ shortName }) => shortName === name)?.value;
    return type?.get((value as Values).id) ?? null;
  };

  const model: Model = {};
  for (const [name, value] of Object.entries(stored)) {
    model[name] = await (Array.isArray(value) ? Promise.all(value.map(load)) : load(value));
  }
  return model;
}

function toReference(value: unknown): unknown {
  const { constructor: type, id } = (value ?? {}) as Values;
  return isDomainClass(type) && id !== undefined && id !== null ? { [REFERENCE]: type.name, id } : value;
}
