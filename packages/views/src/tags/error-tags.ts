import { SangrealError } from '@sangreal/core';
import { FieldError, type ObjectError } from '@sangreal/validation';
import { NO_BODY, renderEach, type Body } from '../libraries/tag-body';
import { attribute, otherAttributes } from '../output/attributes';
import { escapeHtml } from '../output/escape';
import { isPending, whenReady } from '../output/pending';
import { NO_HTML, SafeHtml } from '../output/safe-html';
import type { Page } from '../rendering/page';
import { errorsIn, fieldOf, inputText } from './bean-fields';
import { names, type HtmlAttrs } from './html-attributes';

/** With neither `bean` nor `model`, the errors are those of every object in the view's model. */
export interface ErrorsAttrs {
  bean?: unknown;
  model?: object | undefined;
  field?: string | undefined;
}

export interface EachErrorAttrs extends ErrorsAttrs {
  var?: string | undefined;
}

export interface RenderErrorsAttrs extends ErrorsAttrs, HtmlAttrs {
  as?: 'list' | undefined;
}

export interface BeanFieldAttrs {
  bean: unknown;
  /** A name, or a path such as `address.city`. */
  field: string;
}

const SOURCE = ['bean', 'model', 'field'];
const LIST_NAMES = names('bean model field as');

function errorsFor(attrs: ErrorsAttrs, page: Page): ObjectError[] {
  const { model, field } = attrs;
  const beans = 'bean' in attrs ? [attrs.bean] : Object.values(model ?? page.variables).filter((v) => !isPending(v));

  return [...new Set(beans.map(errorsIn))].flatMap((errors) => {
    return (field === undefined ? errors?.allErrors : errors?.getFieldErrors(field)) ?? [];
  });
}

function hasErrors(attrs: ErrorsAttrs, body: Body, page: Page): unknown {
  const found = errorsFor(attrs, page).length > 0;
  return body === NO_BODY ? found : found ? body() : NO_HTML;
}

function eachError(attrs: EachErrorAttrs, body: Body, page: Page): SafeHtml | Promise<SafeHtml> {
  return renderEach(errorsFor(attrs, page), (error) => body({ [attrs.var ?? 'it']: error }));
}

function renderErrors(attrs: RenderErrorsAttrs, _: string, page: Page): SafeHtml {
  if ((attrs.as ?? 'list') !== 'list') {
    throw new SangrealError('E_INVALID_ATTRIBUTE', `renderErrors cannot render as "${attrs.as}".`, {
      hint: 'Use as="list", or <g:eachError>.',
    });
  }

  const items = errorsFor(attrs, page).map((error) => {
    const field = attribute('data-field', error instanceof FieldError ? error.field : undefined);
    return `<li${field}>${escapeHtml(page.views.messages.resolve(error))}</li>`;
  });
  return items.length === 0 ? NO_HTML : new SafeHtml(`<ul${otherAttributes(attrs, LIST_NAMES)}>${items.join('')}</ul>`);
}

function fieldError({ bean, field }: BeanFieldAttrs, _: string, page: Page): string {
  const error = errorsIn(bean)?.getFieldError(field);
  return error ? page.views.messages.resolve(error) : '';
}

function fieldValue({ bean, field }: BeanFieldAttrs, _: string, page: Page): string | Promise<string> {
  const { value, type } = fieldOf(bean, field);
  return whenReady(value, (ready) => inputText({ value: ready, type }, page.locale));
}

const BEAN_FIELD = { required: ['bean', 'field'], attributes: ['bean', 'field'] };

export const ERROR_TAGS = {
  hasErrors: { attributes: SOURCE, run: hasErrors },
  eachError: {
    attributes: [...SOURCE, 'var'],
    variables: [{ name: 'it', namedBy: 'var', type: 'ObjectError & Partial<FieldError>' }],
    run: eachError,
  },
  renderErrors: { wrap: renderErrors },
  fieldError: { ...BEAN_FIELD, wrap: fieldError },
  fieldValue: { ...BEAN_FIELD, wrap: fieldValue },
};
