import { lineageOf, SangrealError, type Class } from '@sangreal/core';
import { html, isTrue, itemsOf, TagLib, type SafeHtml, type TagBody } from '@sangreal/views';
import { usualColumns } from '../list/columns';
import { classOf, fieldsOf, requireField } from '../model/field';
import { displayAll, displayField } from './display';
import { formFields, renderField, renderFields } from './form-field';
import { Screen } from './screen';
import { requireBean, selectFields, type SelectionAttrs } from './selection';
import { renderTable } from './table';

export interface AllAttrs extends SelectionAttrs {
  bean: object;
  /** Goes before each parameter's name, with a dot. */
  prefix?: string;
}

export interface FieldAttrs {
  bean: object;
  /** A name, or a path into an embedded object. */
  property: string;
  label?: string;
  prefix?: string;
  /** Any other attribute goes to the control. */
  [name: string]: unknown;
}

export interface DisplayAttrs extends SelectionAttrs {
  bean: object;
  /** Shows this value alone, with no label. */
  property?: string;
}

export interface TableAttrs extends SelectionAttrs {
  collection: unknown;
  /** Where the columns come from. By default it is the class that all the rows share. */
  domainClass?: Class;
  /** Makes the headers links that set `sort` and `order`. */
  sortable?: boolean | 'true' | 'false';
}

const WIDGET_VARIABLES = [
  ...['name', 'id', 'label', 'property'].map((name) => ({ name, type: 'string' })),
  ...['required', 'invalid'].map((name) => ({ name, type: 'boolean' })),
  { name: 'errors', type: 'string[]' },
  { name: 'constraints', type: 'Constraints' },
  { name: 'attributes', type: 'Record<string, unknown>' },
  { name: 'value', type: 'unknown' },
  { name: 'bean', type: 'object' },
];

/** Forms, details and tables, from what a class declares. */
export class FieldsTagLib extends TagLib {
  static override namespace = 'f';
  static override tags = {
    all: { required: ['bean'], attributes: ['bean', 'properties', 'except', 'prefix'] },
    field: { required: ['bean', 'property'], variables: WIDGET_VARIABLES },
    display: { required: ['bean'], attributes: ['bean', 'property', 'properties', 'except'] },
    table: { required: ['collection'], attributes: ['collection', 'domainClass', 'properties', 'except', 'sortable'] },
  };

  /** A field for each property that a request may set. */
  async all(attrs: AllAttrs): Promise<SafeHtml> {
    const screen = new Screen(this.g);
    const bean = requireBean(attrs.bean, 'all');

    const usual = formFields(screen, bean, fieldsOf(classOf(bean), screen.application));
    return renderFields(screen, bean, selectFields(classOf(bean), usual, attrs, screen.application), attrs.prefix);
  }

  /** One property's label, control and errors. A body replaces the control. */
  async field({ bean: given, property, label, prefix, ...attributes }: FieldAttrs, body?: TagBody): Promise<SafeHtml> {
    const screen = new Screen(this.g);
    const bean = requireBean(given, 'field');

    const field = requireField(classOf(bean), property, screen.application);
    return renderField(screen, bean, field, { label, prefix, attributes, widget: body?.empty ? undefined : body });
  }

  /** One value, or a list of labels and values. */
  async display(attrs: DisplayAttrs): Promise<SafeHtml> {
    const screen = new Screen(this.g);
    const { application } = screen;
    const bean = requireBean(attrs.bean, 'display');
    const type = classOf(bean);

    if (attrs.property !== undefined)
      return displayField(screen, bean, requireField(type, attrs.property, application));
    return displayAll(screen, bean, selectFields(type, fieldsOf(type, application), attrs, application));
  }

  /** A table of objects, each linked to its page. */
  async table(attrs: TableAttrs): Promise<SafeHtml> {
    const screen = new Screen(this.g);
    const { application, managed } = screen;
    const beans = (await itemsOf(attrs.collection)).map((bean) => requireBean(bean, 'table'));

    const holdsAll = (type: Class): boolean => beans.every((bean) => bean instanceof type);
    const candidates = [...(managed ? [managed.type] : []), ...(beans[0] ? lineageOf(classOf(beans[0])) : [])];
    const type = attrs.domainClass ?? candidates.find(holdsAll);
    if (!type && beans.length === 0) return html``;
    if (!type || fieldsOf(type, application).length + Number(Boolean(managed)) === 0) {
      throw new SangrealError('E_INVALID_ATTRIBUTE', '<f:table> needs objects of one domain class or command.');
    }

    const fields = selectFields(type, usualColumns(type, application), attrs, application);
    return renderTable(screen, beans, {
      type,
      fields,
      chosen: attrs.properties !== undefined,
      sortable: isTrue(attrs.sortable),
    });
  }
}
