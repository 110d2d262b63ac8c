import { HttpError, type LinkGenerator, type MessageSource, type WebRequest } from '@sangreal/runtime';
import type { Values } from './definition';
import type { Machine } from './machine';
import type { Execution } from './storage/execution';
import type { Frame } from './storage/snapshot';

/** The attribute of the request that tells `testFlow` where the flow stands. */
export const STEP_ATTRIBUTE = 'sangreal.webflow';

/** The pages and redirects of a flow. */
export class FlowAnswers {
  private readonly uri: string;

  constructor(private readonly webRequest: WebRequest) {
    const { contextPath } = webRequest.application.beans.get<LinkGenerator>('linkGenerator');
    this.uri = webRequest.request.path.slice(contextPath.length);
  }

  async page(machine: Machine, execution: string, rejected: Values): Promise<void> {
    const { frame, frames, state, conversation, context } = machine;
    const name = state.view ?? frame.state;
    const model = { ...conversation, ...frame.scope, ...rejected, ...(await state.model?.(context)) };

    this.report(machine, state.on === undefined);
    if (state.on) this.webRequest.flowPage = { uri: this.uri, execution };
    this.webRequest.controller!.render({
      view: name.startsWith('/') ? name : `${this.folderOf(frames)}/${name}`,
      model: { ...model, flowExecutionKey: execution },
    });
  }

  /** Sends the visitor to the newest page, or to where the flow's end sent them. */
  toLatest(execution: Execution, params: Values = {}): void {
    const { exit } = execution.stored;
    if (exit === null) this.toFlow({ execution: execution.keyOf(), ...params });
    else this.webRequest.controller!.redirect({ url: exit });
  }

  toFlow(params: Values): void {
    this.webRequest.controller!.redirect({ uri: this.uri, params });
  }

  /** A page that asks again in a second. */
  wait(): void {
    this.webRequest.response.setHeader('Refresh', '1');
    this.webRequest.controller!.render({ view: '/webflow/wait', status: 202 });
  }

  announceRestart(): void {
    this.webRequest.flash.flowRestarted = true;
    this.webRequest.flash.message = this.message('restarted');
  }

  needsCookies(): HttpError {
    return new HttpError(400, this.message('cookies'));
  }

  report({ frame, conversation }: Machine, ended: boolean): void {
    this.webRequest.request.attributes[STEP_ATTRIBUTE] = { state: frame.state, ended, flow: frame.scope, conversation };
  }

  private message(name: string): string {
    return this.webRequest.application.beans.get<MessageSource>('messageSource').getMessage(`webflow.${name}.message`);
  }

  private folderOf(frames: readonly Frame[]): string {
    const { controllerName, actionName } = this.webRequest;
    const outer = frames.slice(0, -1);
    const own = frames.at(-1)!.flow.views;

    if (own !== undefined) return own.startsWith('/') ? own : `/${controllerName}/${own}`;
    return outer.length === 0 ? `/${controllerName}/${actionName}` : `${this.folderOf(outer)}/${outer.at(-1)!.state}`;
  }
}
