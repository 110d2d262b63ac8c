import { naturalName, type Application, type Class } from '@sangreal/core';
import { describeDomain } from '@sangreal/orm';
import { shapeOf } from '@sangreal/validation';
import type { ActionParameter } from '@sangreal/web';
import { parentField } from '../controller/parents';
import { filterableFields, isSortable, LARGEST_PAGE } from '../list/list-options';
import { concreteClasses } from '../model/domain-class';
import { findField } from '../model/field';
import type { Route } from './routes';
import { classSchema, ERRORS_SCHEMA, typeSchema, type Schema, type Use } from './schemas';

const SUFFIXES: Readonly<Record<Use, string>> = { read: '', create: '.Create', update: '.Update' };

const FAILURES: Readonly<Record<number, string>> = {
  400: 'The request is malformed.',
  404: 'There is no such row.',
  409: 'The version is stale or, for a delete, other rows refer to this one.',
  415: 'The body is not JSON, XML or a form.',
  422: 'The values break a constraint.',
};

/** Describes routes, and collects the schemas that they refer to. */
export class Operations {
  readonly schemas: Record<string, Schema> = {};

  constructor(private readonly application: Application) {}

  describe(route: Route): Schema {
    const { managed, action, variables } = route;
    const { parameters = [], ...rest } = managed ? this.resource(route, managed.type) : this.other(route);
    const inPath = variables.map((name) => ({ name, in: 'path', required: true, schema: this.variable(route, name) }));

    const all = [...inPath, ...(parameters as Schema[])];
    return { summary: naturalName(action.name), ...(all.length > 0 && { parameters: all }), ...rest };
  }

  private resource(route: Route, type: Class): Schema {
    const label = naturalName(type.name);
    const content = (schema: Schema): Schema => this.content(route, schema);
    const one = (description: string): Schema => ({ description, content: content(this.family(type, 'read')) });
    const body = (use: Use): Schema => ({ required: true, content: content(this.family(type, use)) });
    const header = (name: string, description: string, kind: string): Schema => ({
      headers: { [name]: { description, schema: { type: kind } } },
    });

    switch (route.action.name) {
      case 'index': {
        const rows = content({ type: 'array', items: this.family(type, 'read'), xml: { name: 'list', wrapped: true } });
        const page = {
          description: 'One page of rows.',
          ...header('X-Total-Count', 'The rows on all pages.', 'integer'),
          content: rows,
        };
        return {
          summary: `List ${label} rows`,
          parameters: this.listParameters(type),
          responses: { 200: page, ...this.failures(route, 400) },
        };
      }
      case 'show':
        return { summary: `Read one ${label}`, responses: { 200: one('The row.'), ...this.failures(route, 404) } };
      case 'save': {
        const created = { ...one('The new row.'), ...header('Location', 'Where it can be read.', 'string') };
        return {
          summary: `Create one ${label}`,
          requestBody: body('create'),
          responses: { 201: created, ...this.failures(route, 400, 415, 422) },
        };
      }
      case 'update': {
        const responses = { 200: one('The changed row.'), ...this.failures(route, 400, 404, 409, 415, 422) };
        return {
          summary: `Change one ${label}`,
          description: 'What the body leaves out stays as it is.',
          requestBody: body('update'),
          responses,
        };
      }
      default: {
        const version = query('version', { type: 'integer' }, 'The version that was read. Any other is a 409.');
        const parameters = describeDomain(type, this.application).versioned ? [version] : [];
        return {
          summary: `Delete one ${label}`,
          parameters,
          responses: { 204: { description: 'It is deleted.' }, ...this.failures(route, 404, 409) },
        };
      }
    }
  }

  /** Of an action that the application wrote, only the arguments are known. */
  private other(route: Route): Schema {
    const { action, variables, method } = route;
    const command = action.parameters.find(({ target }) => target)?.target;
    const named = action.parameters.filter(({ name, target }) => name && !target && !variables.includes(name));
    const hasBody = command && method !== 'GET' && method !== 'DELETE';

    return {
      parameters: named.map((parameter) => query(parameter.name as string, argumentSchema(parameter))),
      ...(hasBody && { requestBody: { content: this.content(route, this.reference(command, 'create')) } }),
      responses: { default: { description: 'What the action answers.' } },
    };
  }

  private variable({ mapping, managed, action }: Route, name: string): Schema {
    const { application } = this;
    const owner = managed && (name === 'id' ? managed.type : parentField(managed.type, name, application)?.target);
    const id = owner && describeDomain(owner, application).id;
    if (id) return id.type ? typeSchema(id.type) : { type: 'string', description: id.properties.join('~') };

    const argument = action.parameters.find((parameter) => parameter.name === name);
    const { matches, inList } = (mapping.constraints[name] ?? {}) as { matches?: RegExp | string; inList?: unknown[] };
    const pattern = matches && `^(?:${new RegExp(matches).source})$`;
    return { type: 'string', ...(argument && argumentSchema(argument)), pattern, enum: inList };
  }

  private listParameters(type: Class): Schema[] {
    const { application } = this;
    const fields = filterableFields(type, application);
    const sortable = [
      ...(findField(type, 'id', application) ? ['id'] : []),
      ...fields.filter(isSortable).map(({ path }) => path),
    ];

    return [
      query('max', {
        type: 'integer',
        minimum: 1,
        maximum: LARGEST_PAGE,
        default: application.config.scaffolding.pageSize,
      }),
      query('offset', { type: 'integer', minimum: 0, default: 0 }),
      query('sort', { type: 'string', enum: [...new Set(sortable)] }),
      query('order', { type: 'string', enum: ['asc', 'desc'], default: 'asc' }),
      query('q', { type: 'string' }, 'Words to search for.'),
      ...fields.map(({ path, type: own, target }) =>
        query(`filter.${path}`, typeSchema(own ?? describeDomain(target as Class, application).id.type ?? 'string')),
      ),
    ];
  }

  /** A class, or any of its subclasses. A new object names its class. */
  private family(type: Class, use: Use): Schema {
    const classes = concreteClasses(type, this.application);
    if (classes.length <= 1) return this.reference(classes[0] ?? type, use);

    const naming = (member: Class): Schema => ({
      properties: { class: { const: member.name } },
      ...(member !== type && { required: ['class'] }),
    });
    return {
      anyOf: classes.map((member) => ({ ...this.reference(member, use), ...(use === 'create' && naming(member)) })),
    };
  }

  private reference(type: Class, use: Use): Schema {
    // The name of a component is ASCII.
    const name = type.name.replace(/[^\w]/gu, (letter) => `_${letter.codePointAt(0)?.toString(16)}`) + SUFFIXES[use];
    this.schemas[name] ??= classSchema(type, use, this.application);
    return { $ref: `#/components/schemas/${name}` };
  }

  private failures(route: Route, ...statuses: number[]): Schema {
    this.schemas['Sangreal.Errors'] = ERRORS_SCHEMA;
    const content = this.content(route, { $ref: '#/components/schemas/Sangreal.Errors' });
    return Object.fromEntries(statuses.map((status) => [status, { description: FAILURES[status], content }]));
  }

  private content({ action }: Route, schema: Schema): Schema {
    const formats = ['json', 'xml'].filter((format) => action.responseFormats?.includes(format) ?? true);
    return Object.fromEntries(formats.map((format) => [`application/${format}`, { schema }]));
  }
}

function query(name: string, schema: Schema, description?: string): Schema {
  return { name, in: 'query', description, schema };
}

function argumentSchema({ type }: ActionParameter): Schema {
  const shape = shapeOf(type);
  const one = { ...(shape?.type ? typeSchema(shape.type) : { type: 'string' }), enum: shape?.values };
  return shape?.many ? { type: 'array', items: one } : one;
}
