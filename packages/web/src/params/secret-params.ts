import { isPlainObject } from '@sangreal/core';
import { propertiesOf, UploadedFile } from '@sangreal/validation';
import { boundClasses } from '../controllers/bound-classes';
import type { WebRequest } from '../dispatch/web-request';
import type { Values } from './parameter-tree';
import { submittedValues } from './params';

const SECRET_NAME = /passw|passphrase|secret|token|api_?key|credential/i;

/** A request's parameters, fit for a log or an error page: each secret's value is replaced by `***`. */
export function paramsWithoutSecrets(webRequest: WebRequest): Values {
  const isSecret = secretTest(webRequest);

  const hide = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(hide);
    if (!isPlainObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([name, one]) => [name, isSecret(name) ? '***' : hide(one)]));
  };
  return hide(submittedValues(webRequest.params)) as Values;
}

/** The request's path for a log. Where a part of it is a secret, the mapping's pattern stands in. */
export function pathWithoutSecrets(webRequest: WebRequest): string {
  const pattern = webRequest.match?.mapping.pattern;
  return pattern?.variables.some(secretTest(webRequest)) ? pattern.text : webRequest.request.path;
}

/** Some parameters without passwords, declared secrets and files, which must not go into a URL. A token may. */
export function withoutSecrets(values: Values, webRequest: WebRequest): Values {
  const isSecret = secretTest(webRequest, /passw|passphrase/i);
  const strip = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(strip);
    if (!isPlainObject(value)) return value instanceof UploadedFile ? undefined : value;
    return Object.fromEntries(Object.entries(value).map(([name, one]) => [name, isSecret(name) ? null : strip(one)]));
  };
  return strip(values) as Values;
}

function secretTest({ application, action }: WebRequest, pattern = SECRET_NAME): (name: string) => boolean {
  const properties = boundClasses(application, [action]).flatMap((type) => propertiesOf(type));
  const declared = new Set(properties.flatMap(({ name, secret }) => (secret ? name : [])));
  return (name) => pattern.test(name) || declared.has(name);
}
