import path from 'node:path';
import { specifierOf, type SourceClass, type SourceIndex } from '@sangreal/compiler';
import { camelCase } from '@sangreal/core';
import { IMPLICIT_NAMES, implicitVariable, VIEW_GLOBALS } from '@sangreal/views';
import { MappedCode } from '../typescript/mapped-code';
import { explainMissingName, explainModel, explainUnknownName } from './explanations';
import type { View } from './read-view';
import type { ViewCode } from './view-code';
import { OPEN, type Checking, type ViewModels } from './view-models';
import type { FreeName } from './view-syntax';

const quote = (text: string): string => JSON.stringify(text);

/** Wraps the code of each view in the TypeScript that gives its variables their types. */
export class ViewModules {
  /** By name, the module that exports it: one of the application's or its plugins', or else the framework. */
  private readonly exporters = new Map<string, string>();
  /** By the name under which `respond` puts one of its objects into a model. */
  private readonly classes = new Map<string, SourceClass>();

  constructor(
    private readonly checking: Checking,
    private readonly models: ViewModels,
  ) {
    const { index, project } = checking;
    for (const name of index.exportedNames(require.resolve('@sangreal/runtime'))) this.exporters.set(name, 'sangreal');

    for (const file of typedSources(index)) {
      const names = index.summaryOf(file)?.exports.filter(({ source }) => !source) ?? [];
      for (const { exported } of names) this.exporters.set(exported, specifierOf(file, project.folder));
      for (const each of index.classesIn(file)) this.classes.set(camelCase(each.name), each);
    }
    this.exporters.delete('default');
  }

  build(view: View, body: ViewCode, free: ReadonlyMap<string, FreeName>): MappedCode {
    const { file, declared } = view;
    const top = { file, line: 1 };
    const names = [...free].filter(([name]) => !VIEW_GLOBALS.includes(name));
    const additions = this.models.additionsTo(view.name);
    const given = this.models.of(view.name);
    const places = declared ? [] : given.flatMap(({ place }) => place ?? []);
    const provided = new Map(names.flatMap(([name]) => this.providedType(name, view, additions)));

    const code = new MappedCode();
    code.add(this.importsFor([declared?.type ?? '', ...body.types].join(' ')), top);
    code.add(`type $$Classes = { ${this.classesFor([...free.keys()])} };`, top);
    code.add(`type $$Provided = { ${[...provided].map(([name, type]) => `${name}: ${type}`).join('; ')} };`, top);
    body.types.forEach((type, number) => code.add(`declare const $$typed${number}: ${type};`, top));

    if (declared) {
      code.add(`export type $$Model = ${declared.type}`, { file, line: declared.line }).add(';', top);
      for (const { type, place } of given.filter(({ type }) => type !== OPEN)) {
        const reword = (message: string): string => explainModel(`app/views${view.name}.ejs`, message);
        const check = `$$use<$$Model>($$any as $$Offered<${type}, $$Model, ${unionOf([...additions])}>);`;
        if (place) code.add(check, { ...place, reword });
      }
    } else {
      code.add(`export type $$Model = ${given.map(({ type }) => type).join(' | ') || OPEN};`, top);
    }

    // One destructuring keeps the names of each model together, so that testing one of them narrows the others.
    const bindings = names.map(([name, { isAssigned }]) => (isAssigned ? `${name}: $$first_${name}` : name));
    code.add(
      `export async function render($$model: $$Variables<$$Model, ${unionOf(names.map(([name]) => name))}, $$Provided>) {`,
      top,
    );
    code.add(`const { ${bindings.join(', ')} } = $$model;`, top);

    for (const [name, { isAssigned, isGuarded, lines, conditionalLines }] of names) {
      // With the models `{ ok: true, rows }` and `{ ok: false }`, TypeScript does not see that `ok` implies `rows`.
      for (const line of conditionalLines) code.excused.add(`${line}: '${name}' is possibly 'undefined'.`);

      const missing = explainMissingName(name, places, this.checking.index.root);
      if (missing) code.explained.set(`'${name}' is possibly 'undefined'.`, missing);

      // With no type of its own, a variable takes the type of whatever was last assigned to it.
      if (isAssigned) code.add(`let ${name}; ${name} = $$first_${name};`, top);
      if (isAssigned || provided.has(name) || additions.has('*')) continue;

      const reword = (message: string): string => explainUnknownName(name, message);
      for (const line of lines) {
        code.add(`{ const $$name: $$Names<$$Model> = ${quote(name)}; $$use($$name); }`, {
          file,
          line,
          reword,
          isWarning: isGuarded,
        });
      }
    }
    return code.append(body.code).add('}', top);
  }

  /** The type of a name that a view has although its model lacks it. */
  private providedType(name: string, { source, name: view }: View, additions: ReadonlySet<string>): [string, string][] {
    const { registry: tags, codecs, settings } = this.checking.catalogue.views;
    if (additions.has(name) || (name === 'body' && path.posix.basename(view).startsWith('_'))) return [[name, 'any']];
    if (!implicitVariable(name, source, { tags, codecs, markupPrefixes: settings.markupPrefixes })) return [];

    if (IMPLICIT_NAMES.includes(name)) return [[name, `$$Member<$$Implicit, ${quote(name)}>`]];
    return [
      [
        name,
        tags.namespaces.includes(name) ? `$$Member<$$Implicit['tagLibs'], ${quote(name)}>` : '(value: unknown) => any',
      ],
    ];
  }

  /** A type in a view's comment or in a tag's description names classes without importing them. */
  private importsFor(types: string): string {
    const names = new Set(
      types.replace(/import\(.*?\)\.[\w$]+/g, '').match(/[\p{ID_Start}_$][\p{ID_Continue}$]*(?!\s*\??:|\w)/gu),
    );
    return [...names]
      .filter((name) => this.exporters.has(name))
      .map((name) => `import type { ${name} } from ${quote(this.exporters.get(name)!)};`)
      .join(' ');
  }

  private classesFor(names: readonly string[]): string {
    return [...new Set(names.flatMap((name) => [name, name.replace(/List$/, '')]))]
      .filter((name) => this.classes.has(name))
      .map((name) => `${name}: ${this.models.typeOf(this.classes.get(name)!)}`)
      .join('; ');
  }
}

function unionOf(names: readonly string[]): string {
  return names.map(quote).join(' | ') || 'never';
}

// Domain classes come last, and so win over any other class of the same name.
function typedSources(index: SourceIndex): string[] {
  const tests = path.join(index.root, 'test', path.sep);
  const files = index.files.filter((file) => file.endsWith('.ts') && !file.startsWith(tests));
  return [...files, ...index.filesNamed('domain', '').map((file) => file.replace(/\.js$/, '.d.ts'))];
}
