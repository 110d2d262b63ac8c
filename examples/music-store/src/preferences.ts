import { randomUUID } from 'node:crypto';
import type { HttpRequest, HttpResponse } from 'sangreal';
import { definePropertySet, PropertySetManager } from 'sangreal/propertyset';

export const ACCENTS = ['violet', 'teal', 'rust'] as const;

const COOKIE = 'visitor';
const A_YEAR = 365 * 24 * 60 * 60;

/** A visitor's choices. Another one is a line here, and no change to the schema. */
const Preferences = definePropertySet({
  accent: { type: 'string', default: 'violet', inList: ACCENTS },
  pageSize: { type: 'int', default: 10, range: [1, 100] },
});

/** For reading. Someone who never saved any gets the defaults, with no query and no cookie. */
export function preferencesOf(request: HttpRequest) {
  const id = visitorId(request);
  return id
    ? Preferences.of(id, 'Visitor')
    : Preferences.of(PropertySetManager.getInstance('memory', { readOnly: true }));
}

/** For writing. It gives the visitor an id to come back with. */
export function rememberVisitor(request: HttpRequest, response: HttpResponse) {
  const id = visitorId(request) ?? randomUUID();
  response.setCookie(COOKIE, id, { maxAge: A_YEAR });
  return Preferences.of(id, 'Visitor');
}

function visitorId({ cookies }: HttpRequest): string | undefined {
  return cookies[COOKIE]?.match(/^[\da-f-]{36}$/)?.[0];
}
