import fs from 'node:fs';
import path from 'node:path';
import { requireOptional, SangrealError, type Application } from '@sangreal/runtime';
import type * as Esbuild from 'esbuild';
import { isExternal, type Module, type Resource } from '../modules/definition';
import { sourceOf } from '../modules/source-files';
import type { Element } from './bundles';
import { SOURCE_ENCODINGS } from './source-encodings';
import { stylesheetUrls } from './stylesheet-urls';

/** What a module becomes. */
export interface Bundled {
  readonly elements: Element[];
  /** By name: bundles, source maps, and what stylesheets refer to. */
  readonly files: Map<string, Uint8Array>;
  /** The files that it was made from. */
  readonly inputs: Set<string>;
}

type Built = Esbuild.BuildResult<{ write: false; metafile: true }>;
type Group = [Required<Resource>, ...Required<Resource>[]];

/** @param minify for production. Otherwise, each bundle has a source map */
export async function bundleModule(module: Module, application: Application, minify: boolean): Promise<Bundled> {
  const root = fs.realpathSync(application.root);
  const bundled: Bundled = { elements: [], files: new Map(), inputs: new Set() };

  for (const group of groupsOf(module)) {
    const [{ url, type, disposition, attrs }] = group;
    if (isExternal(url)) {
      bundled.elements.push({ url, type, disposition, attrs });
      continue;
    }

    const { outputFiles, metafile, warnings } = await build(module.name, group, application, { root, minify });
    for (const warning of warnings) application.logger('resources').warn(describe(warning));
    for (const input of Object.keys(metafile.inputs))
      bundled.inputs.add(path.resolve(root, input.replace(/[?#].*/, '')));

    for (const { path: file, contents } of outputFiles) {
      const name = path.basename(file);
      const ending = path.extname(name);
      bundled.files.set(name, contents);

      // A script that imports CSS brings a stylesheet too.
      if (ending === `.${type}`) bundled.elements.push({ url: name, type, disposition, attrs });
      else if (ending === '.css') bundled.elements.push({ url: name, type: 'css', disposition: 'head', attrs: {} });
    }
  }
  return bundled;
}

/** The resources that can share a bundle: those of one type that follow each other, and have the same options. */
function groupsOf({ resources }: Module): Group[] {
  const standsAlone = ({ url, classic }: Required<Resource>): boolean => classic || isExternal(url);
  const optionsOf = ({ url: _url, ...options }: Resource): string => JSON.stringify(options);
  const groups: Group[] = [];

  for (const resource of resources) {
    const last = groups.findLast(([{ type }]) => type === resource.type);
    const fits = last && !standsAlone(last[0]) && !standsAlone(resource) && optionsOf(last[0]) === optionsOf(resource);

    if (fits) last.push(resource);
    else groups.push([resource]);
  }
  return groups;
}

async function build(
  name: string,
  group: Group,
  application: Application,
  { root, minify }: { root: string; minify: boolean },
): Promise<Built> {
  const esbuild = requireOptional<typeof Esbuild>('esbuild', { root, neededFor: 'Bundling resources' });
  const [{ type, classic }] = group;
  const files = group.map(({ url }) => sourceOf(application, name, url));

  // Relative, so that a fingerprint does not depend on where the project lies.
  const imports = files.map((file) => JSON.stringify(`./${path.relative(root, file).replaceAll('\\', '/')}`));
  const contents = imports.map((file) => `${type === 'css' ? '@' : ''}import ${file};`).join('\n');
  const entry: Esbuild.BuildOptions =
    classic && type === 'js'
      ? { entryPoints: files, tsconfigRaw: {} }
      : { stdin: { contents, loader: type, resolveDir: root }, bundle: true, format: 'iife' };

  try {
    return await esbuild.build({
      ...entry,
      absWorkingDir: root,
      outdir: 'bundles',
      entryNames: `${name}-[hash]`,
      assetNames: '[name]-[hash]',
      target: application.config.resources.target,
      minify,
      sourcemap: !minify,
      plugins: [stylesheetUrls(application), SOURCE_ENCODINGS],
      metafile: true,
      write: false,
      logLevel: 'silent',
    });
  } catch (error) {
    const { errors } = error as Partial<Esbuild.BuildFailure>;
    if (!errors) throw error;

    const message = [`The resource module "${name}" does not build.`, ...errors.map(describe)].join('\n');
    throw new SangrealError('E_RESOURCE_BUILD', message);
  }
}

function describe({ location, text }: Esbuild.Message): string {
  return location ? `${location.file}:${location.line}: ${text}` : text;
}
