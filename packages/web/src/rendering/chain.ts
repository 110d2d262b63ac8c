import type { WebRequest } from '../dispatch/web-request';
import type { AnyLinkTarget } from '../links/link-target';
import type { MaybePromise } from '../maybe-promise';
import { refuseUntrusted } from '../params/params';
import { ModelPacker } from '../sessions/pack-model';
import { ModelUnpacker } from '../sessions/unpack-model';
import { redirect } from './redirect';

/** Redirects, and hands a model to the next action through the flash. */
export function chain(webRequest: WebRequest, options: AnyLinkTarget & { model?: object }): void {
  const { model, ...target } = refuseUntrusted(options, 'chain');
  const packed = new ModelPacker(webRequest.runtime).record({ ...webRequest.chainModel, ...model });

  redirect(webRequest, target);
  webRequest.sessionState.nextChainModel = packed;
}

/** Gives the request the model of the `chain` that led to it. */
export function receiveChainModel(webRequest: WebRequest): MaybePromise<void> {
  const packed = webRequest.chainModel ? undefined : webRequest.openSession?.chainModel;
  return packed && new ModelUnpacker(webRequest).record(packed).then((model) => void (webRequest.chainModel = model));
}
