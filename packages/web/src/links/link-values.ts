import { SangrealError } from '@sangreal/core';
import { FORM_TOKEN_FIELD, WebRequest } from '../dispatch/web-request';
import type { Values } from '../params/parameter-tree';
import { submittedValues } from '../params/params';
import { withoutSecrets } from '../params/secret-params';
import type { AnyLinkTarget } from './link-target';

/** What a link has for its path and its query. */
export function valuesOf({ params, id, resource }: AnyLinkTarget): Values {
  const values = params ? withoutFormControls(params) : {};
  const ownId = id ?? (typeof resource === 'object' ? (resource as Values | null)?.id : undefined);
  return ownId === undefined || ownId === null ? values : Object.assign({}, values, { id: ownId });
}

// `params: this.params` must not press the form's button again, or show its token or its password in a URL.
function withoutFormControls(params: object): Values {
  const values = submittedValues(params);
  if (values === params) return values;

  const isControl = (name: string): boolean => name === FORM_TOKEN_FIELD || /^_(method$|action_)/.test(name);
  const fields = Object.fromEntries(Object.entries(values).filter(([name]) => !isControl(name)));

  const webRequest = WebRequest.find();
  return webRequest?.request.content ? withoutSecrets(fields, webRequest) : fields;
}

/** The variables that say where the current request is, such as `lang` or a parent's id. */
export function pathVariables(): Values {
  const { id: _id, format: _format, ...variables } = WebRequest.find()?.match?.variables ?? {};
  return variables;
}

/** A parameter that is meant to be an address may have been sent twice, or with a dot in its name. */
export function addressIn(given: unknown): string {
  if (typeof given === 'string') return given;
  throw new SangrealError('E_INVALID_LINK', 'The "uri" or "url" of a link must be one text.', { fault: 'input' });
}
