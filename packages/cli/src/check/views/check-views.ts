import path from 'node:path';
import type { TagLib, TagNode } from '@sangreal/views';
import type { Catalogue } from '../catalogue';
import { parseOwnView, tagsIn, useOfTag, type View } from './read-view';
import { ViewCode, type ViewSurroundings } from './view-code';
import { OPEN, ViewModels, type Checking } from './view-models';
import { ViewModules } from './view-module';
import { ViewReferences } from './view-references';
import { readViewCode, type FreeName, type TagUse } from './view-syntax';

interface Translated {
  readonly view: View;
  readonly body: ViewCode;
  readonly names: ReadonlyMap<string, FreeName>;
  readonly uses: readonly TagUse[];
}

/** Checks the application's own views, and adds their code to the project for the type checker. */
export function checkViews(checking: Checking): void {
  const { index, catalogue, project, problems } = checking;
  const folder = path.join(index.root, 'app', 'views', path.sep);
  const models = new ViewModels(checking);

  const views = [...catalogue.views.store.files]
    .filter(([, file]) => file.startsWith(folder))
    .flatMap(([name, file]) => parseOwnView(name, file, catalogue.views, problems) ?? []);

  const shared = new Set<string>();
  const referencesOf = (view: View): ViewReferences =>
    new ViewReferences(view, shared.has(view.name) ? [] : controllersOf(view, models, catalogue), catalogue);

  const translated = views.flatMap((view) =>
    translate(view, surroundingsOf(view, views, referencesOf(view), catalogue)),
  );

  // A view that another one renders also has that one's variables, and perhaps its controller.
  for (const { view, uses } of translated) {
    for (const name of uses.flatMap((use) => referencesOf(view).renderedBy(use) ?? [])) {
      models.add(name, { type: OPEN });
      if (name.split('/')[1] !== view.name.split('/')[1]) shared.add(name);
    }
  }

  const modules = new ViewModules(checking, models);
  for (const { view, body, names, uses } of translated) {
    referencesOf(view).check(uses, problems);
    project.add(`${moduleOf(view, views)}.ts`, modules.build(view, body, names));
  }
}

function moduleOf(view: View, views: readonly View[]): string {
  return `view-${views.indexOf(view)}${view.name.replace(/\W/g, '-')}`;
}

/** The controllers that may be the current one while a view renders; none if any may be. */
function controllersOf({ name }: View, models: ViewModels, { controllers }: Catalogue): string[] {
  const [, folder = '', below] = name.split('/');
  const rendering = models.of(name).flatMap(({ controller }) => controller ?? []);
  return [...new Set([...rendering, ...(below !== undefined && controllers.includes(folder) ? [folder] : [])])];
}

function translate(view: View, surroundings: ViewSurroundings): Translated[] {
  try {
    const body = new ViewCode(view.file, surroundings).nodes(view.nodes);
    const { names, calls } = readViewCode(body.code);
    return [{ view, body, names, uses: [...tagsIn(view.nodes).map(useOfTag), ...calls] }];
  } catch (error) {
    // A wrong tag, which has been reported, can hide a syntax error or leave a <g:else> on its own.
    if (error instanceof SyntaxError && view.hasMistakes) return [];
    throw error;
  }
}

function surroundingsOf(
  view: View,
  views: readonly View[],
  references: ViewReferences,
  { application, views: { registry } }: Catalogue,
): ViewSurroundings {
  // The framework's own tags describe every variable that they give.
  const isFromLibrary = ({ namespace, name }: TagNode): boolean =>
    application
      .artefacts<typeof TagLib>('taglib')
      .some(
        ({ value, plugin }) => plugin !== 'scaffolding' && value.namespace === namespace && name in value.prototype,
      );

  return {
    describe: (tag) => (view.faulty.has(tag) ? undefined : registry.describe(tag.namespace, tag.name)),

    givesAnyVariable: (tag) =>
      tag.namespace === 'tmpl' ||
      (tag.namespace === 'g' && tag.name === 'render') ||
      (isFromLibrary(tag) && !registry.describe(tag.namespace, tag.name)?.variables),

    modelWantedBy(tag) {
      const name = references.renderedBy(useOfTag(tag));
      const template = name === undefined ? undefined : views.find((each) => each.name === name);
      if (!template?.declared || template.hasMistakes) return undefined;
      return { type: `import('./${moduleOf(template, views)}.js').$$Model`, required: template.declared.required };
    },
  };
}
