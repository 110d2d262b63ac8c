import { SangrealError, type Beans } from '@sangreal/core';
import { WebRequest } from '../dispatch/web-request';

type Lookup = (webRequest: WebRequest, name: string, create: () => object) => unknown;

const SCOPES: Record<string, Lookup> = {
  request: (webRequest, name, create) => {
    const beans = (webRequest.beans ??= new Map());
    if (!beans.has(name)) beans.set(name, create());
    return beans.get(name);
  },
  flash: (webRequest, name, create) => webRequest.sessionState.flashBean(name, create),
  session: (webRequest, name, create) => webRequest.sessionState.sessionBean(name, create),
};

/** Adds the scopes that last as long as a request, a flash and a session. */
export function addWebScopes(beans: Beans): void {
  for (const [scope, lookUp] of Object.entries(SCOPES)) {
    beans.addScope(scope, {
      get(name, create) {
        const webRequest = WebRequest.find();
        if (webRequest) return lookUp(webRequest, name, create as () => object);

        throw new SangrealError(
          'E_NO_REQUEST',
          `The bean "${name}" has the scope "${scope}", and there is no request.`,
          {
            hint: 'Use it only while a request is being answered.',
          },
        );
      },
    });
  }
}
