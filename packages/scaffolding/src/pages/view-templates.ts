import fs from 'node:fs';
import path from 'node:path';
import {
  camelCase,
  decodeText,
  frameworkRoot,
  messageOf,
  SangrealError,
  type Application,
  type Class,
} from '@sangreal/core';
import { IMPLICIT_NAMES, type ViewSource } from '@sangreal/views';
import { Directory } from '../controller/directory';

/** The views of a scaffolded controller. Each has a template in `templates/scaffolding`. */
export const SCAFFOLDED_VIEWS = ['index', 'show', 'create', 'edit', '_form'];

/** What the templates call a class and its objects. */
export interface ModelNames {
  /** `album` */
  readonly beanName: string;
  /** `albumList` */
  readonly listName: string;
  /** `albumCount` */
  readonly countName: string;
}

// JavaScript's own words, and the variables of the templates.
const TAKEN = new Set([
  ...IMPLICIT_NAMES,
  ...'f label plural layout name id title searching rows total response model view'.split(' '),
  ...'arguments await break case catch class const continue debugger default delete do else enum eval'.split(' '),
  ...'export extends false finally for function if implements import in instanceof interface let new null'.split(' '),
  ...'package private protected public return static super switch this throw true try typeof var void'.split(' '),
  ...'while with yield undefined'.split(' '),
]);

/** An `Album` is `album`, but a `Package` or a `Session` is `packageInstance` or `sessionInstance`. */
export function modelNames(type: { readonly name: string }): ModelNames {
  const name = camelCase(type.name);
  return { beanName: TAKEN.has(name) ? `${name}Instance` : name, listName: `${name}List`, countName: `${name}Count` };
}

interface Ejs {
  render(text: string, model: object, options: object): string;
}

/** Gives a dynamic controller the views that it lacks. They are what `generate-views` would write, kept in memory. */
export function dynamicView(application: Application, name: string): ViewSource | undefined {
  const [, controller, view = '', ...rest] = name.split('/');
  const directory = Directory.of(application);
  const managed = directory.get(controller);
  if (!managed?.dynamic || rest.length > 0 || !SCAFFOLDED_VIEWS.includes(view)) return undefined;

  let source = directory.views.get(name);
  if (!source) directory.views.set(name, (source = fromTemplate(application, view, managed.type)));
  return source;
}

function fromTemplate(application: Application, view: string, type: Class): ViewSource {
  const folders = [path.join(application.root, 'src/templates'), path.join(frameworkRoot(), 'templates')];
  const candidates = folders.map((folder) => path.join(folder, 'scaffolding', `${view}.ejs.tmpl`));
  const file = candidates.find((candidate) => fs.existsSync(candidate)) ?? (candidates.at(-1) as string);

  try {
    const options = { openDelimiter: '[', closeDelimiter: ']', escape: String };
    const model = { ...modelNames(type), domainName: type.name };
    return { file, source: (require('ejs') as Ejs).render(decodeText(fs.readFileSync(file)), model, options) };
  } catch (cause) {
    throw new SangrealError('E_TEMPLATE', `${file}: ${messageOf(cause).trim().split('\n').at(-1)}`, { cause });
  }
}
