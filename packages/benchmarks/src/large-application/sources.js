// The files of the large application. Each holds the text "Hello, World!" where a benchmark can edit it.
const lines = (items, line) => items.map((item) => `${line(item)}\n`).join('');

function domainClass({ name, parent, children }) {
  const parents = parent ? [parent] : [];
  const imported = [parent && 'BelongsTo, type One', children.length > 0 && 'HasMany, type Many'].filter(Boolean);

  return `import { ${['Decimal, Domain, Property', ...imported].join(', ')} } from 'sangreal';
${lines([...parents, ...children], (other) => `import { ${other} } from './${other}';`)}
export class ${name} extends Domain {
  static readonly greeting = 'Hello, World!';

  @Property({ maxSize: 120 }) title!: string;
  @Property({ range: [1900, 2100] }) year!: number;
  @Property() genre!: 'Rock' | 'Jazz' | 'Folk' | null;
  @Property({ scale: 2, min: 0 }) price!: Decimal;
  @Property({ type: 'text' }) notes?: string;
  @Property() featured: boolean = false;
  @Property() dateCreated!: Date;
${lines(parents, (other) => `  @BelongsTo(() => ${other}) parent!: One<${other}>;`)}\
${lines(children, (other) => `  @HasMany(() => ${other}) ${other.toLowerCase()}s!: Many<${other}>;`)}}
`;
}

function controller({ name, hasService }) {
  const bean = `${name.toLowerCase()}Service`;
  const services = hasService ? [`${name}Service`] : [];

  return `import { Controller${hasService ? ', Inject' : ''} } from 'sangreal';
import { ${name} } from '../domain/${name}';
${lines(services, (type) => `import { ${type} } from '../services/${type}';`)}
export class ${name}Controller extends Controller {
  static allowedMethods = { save: 'POST' };
${lines(services, (type) => `  @Inject() ${bean}!: ${type};`)}
  async index() {
    return { items: await ${name}.list({ max: 10, sort: 'title' }), total: await ${name}.count() };
  }

  async show(id: number) {
    const item = await ${name}.get(id);
    return item ? { item } : this.notFound();
  }

  async recent(year: number) {
    return this.render({ json: await ${name}.findAllByGenreAndYearGreaterThan('Rock', year, { max: 10 }) });
  }

  async save() {
    const item = ${name}.bind(this.params);
    if (!(await item.save())) return this.render({ view: 'show', model: { item }, status: 422 });
    return this.redirect({ action: 'show', id: item.id });
  }

  greetings() {
    return this.render({ json: ['Hello, World!', ${name}.greeting${hasService ? `, this.${bean}.greeting` : ''}] });
  }
}
`;
}

function service({ name }) {
  return `import { ${name} } from '../domain/${name}';

export class ${name}Service {
  readonly greeting = 'Hello, World!';

  async feature(title: string) {
    const item = await ${name}.findByTitle(title);
    if (item) item.featured = true;
    return item?.save();
  }
}
`;
}

function indexView({ name }) {
  return `<html><head><meta name="layout" content="main"><title>${name}</title></head><body>
  <h1>Hello, World!</h1>
  <ul>
    <g:each in="\${items}" var="item">
      <li><g:link action="show" id="\${item.id}"><%= item.title %></g:link>, <%= item.year %></li>
    </g:each>
  </ul>
  <g:paginate total="\${total}"/>
</body></html>
`;
}

function showView({ name }) {
  return `<html><head><meta name="layout" content="main"><title>${name}</title></head><body>
  <h1><%= item.title %></h1>
  <p><%= item.genre %>, <%= item.year %>: <%= item.price %></p>
  <g:link action="index">All</g:link>
</body></html>
`;
}

module.exports = { controller, domainClass, indexView, service, showView };
