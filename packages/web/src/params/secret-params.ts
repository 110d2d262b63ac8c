import { isClass, isPlainObject, type Application } from '@sangreal/core';
import { declaresProperties, propertiesOf } from '@sangreal/validation';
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

function secretTest({ application, action }: WebRequest): (name: string) => boolean {
  const classes = new Set([...domainClasses(application), ...(action?.parameters ?? []).map(({ target }) => target)]);
  const declared = new Set<string>();

  // A set visits what is added to it on the way, which here is every nested class.
  for (const type of classes) {
    for (const { name, secret, target } of isClass(type) && declaresProperties(type) ? propertiesOf(type) : []) {
      if (secret) declared.add(name);
      classes.add(target);
    }
  }
  return (name) => SECRET_NAME.test(name) || declared.has(name);
}

function domainClasses(application: Application): unknown[] {
  const hasDomains = application.registry.types.some(({ name }) => name === 'domain');
  return hasDomains ? application.artefacts('domain').map(({ value }) => value) : [];
}
