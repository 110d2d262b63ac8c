import { camelCase, SangrealError } from '@sangreal/core';
import { FORM_TOKEN_FIELD } from '@sangreal/web';
import { attribute, isTrue, NONE, otherAttributes } from '../output/attributes';
import { textOf } from '../output/escape';
import { SafeHtml } from '../output/safe-html';
import type { Page } from '../rendering/page';
import { inFlow, staysInFlow } from './flow-targets';
import { names, type Flag, type HtmlAttrs } from './html-attributes';
import { hiddenInput } from './input-tags';
import { createLink, TARGET_NAMES, targetOf, type TargetAttrs } from './link-tags';

export type FormAttrs = TargetAttrs &
  HtmlAttrs & {
    name?: string | undefined;
    /** The HTML id, which is otherwise the name. `id` is part of the link. */
    elementId?: string | undefined;
    /** Adds the token that `withForm` checks. */
    useToken?: Flag;
  };

export interface SubmitButtonAttrs extends HtmlAttrs {
  name: string;
  value?: unknown;
}

export interface ActionSubmitAttrs extends HtmlAttrs {
  /** The button's label, and the action's name unless `action` gives that. */
  value: unknown;
  action?: string | undefined;
}

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];
const FORM_NAMES = names(`${TARGET_NAMES} name elementId useToken`);
const BUTTON_NAMES = names('type name id value');
const ACTION_NAMES = names('type name value action');

/** The method that a tag asks for, else the one that its URL mapping needs. */
export function methodOf(attrs: TargetAttrs, fallback: string, page: Page): string {
  const method = textOf(attrs.method ?? page.views.links.methodFor(targetOf(attrs)) ?? fallback).toUpperCase();
  if (METHODS.includes(method)) return method;

  throw new SangrealError('E_INVALID_ATTRIBUTE', `${JSON.stringify(method)} is not a method that a page can send.`, {
    hint: `Use one of: ${METHODS.join(', ')}.`,
  });
}

export function form(
  attrs: FormAttrs,
  content: string,
  page: Page,
  extra?: (sentAs: string, url: string) => object,
): SafeHtml {
  const method = methodOf(attrs, 'POST', page);
  const sentAs = method === 'GET' ? 'get' : 'post';
  let url = createLink({ ...(staysInFlow(attrs, page) ? inFlow(attrs, page) : attrs), method }, page);
  let hidden = '';

  if (method === 'GET') {
    // A browser replaces the query of a GET form's address, so the query has to travel in fields.
    const [, path = '', query = '', fragment = ''] = /^([^?#]*)\??([^#]*)(.*)$/s.exec(url) ?? [];
    for (const [name, value] of new URLSearchParams(query)) hidden += hiddenInput(name, value);
    url = path + fragment;
  } else if (method !== 'POST') {
    hidden += hiddenInput('_method', method);
  }
  if (isTrue(attrs.useToken))
    hidden += hiddenInput(FORM_TOKEN_FIELD, page.requireRequest('useToken').createFormToken());

  const own = { action: url, method: sentAs, name: attrs.name, id: attrs.elementId ?? attrs.name };
  const rest = otherAttributes(extra ? { ...extra(sentAs, url), ...attrs } : attrs, FORM_NAMES);
  return new SafeHtml(`<form${otherAttributes(own, NONE)}${rest}>${hidden}${content}</form>`);
}

function uploadForm(attrs: FormAttrs, content: string, page: Page): SafeHtml {
  return form({ ...attrs, enctype: 'multipart/form-data' }, content, page);
}

function submitButton(attrs: SubmitButtonAttrs, _: string, page: Page): SafeHtml {
  const { type = 'submit', id = attrs.name, value } = attrs;
  const name = page.webRequest?.flowPage ? `_eventId_${textOf(attrs.name)}` : attrs.name;
  return new SafeHtml(
    `<input${otherAttributes({ type, name, id, value }, NONE)}${otherAttributes(attrs, BUTTON_NAMES)}>`,
  );
}

function actionSubmit(attrs: ActionSubmitAttrs): SafeHtml {
  const name = `_action_${attrs.action ?? camelCase(textOf(attrs.value))}`;
  const own = attribute('name', name) + attribute('value', attrs.value);
  return new SafeHtml(`<input type="submit"${own}${otherAttributes(attrs, ACTION_NAMES)}>`);
}

export const FORM_TAGS = {
  form: { wrap: (attrs: FormAttrs, content: string, page: Page): SafeHtml => form(attrs, content, page) },
  uploadForm: { wrap: uploadForm },
  submitButton: { required: ['name'], wrap: submitButton },
  actionSubmit: { required: ['value'], wrap: actionSubmit },
};
