import fs from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';
import path from 'node:path';

// Node's own source map support would also read the maps of every dependency, which slows the boot.
// There is one stack trace hook for a process, so there is one table; a reload replaces a file's entry.
const maps = new Map<string, string | SourceMap | undefined>();
const builds: string[] = [];

/** Makes stack traces show the original lines of a compiled file. */
export function registerSourceMap(file: string, map: string): void {
  installHook();
  maps.set(file, map);
}

/** The same for a build, where `X.js.map` leads from `X.js` to `X.ts`. A map is read when a trace first needs it. */
export function useSourceMapFiles(folder: string): void {
  installHook();
  builds.push(path.join(folder, path.sep));
}

function installHook(): void {
  if (maps.size > 0 || builds.length > 0) return;

  const previous = Error.prepareStackTrace as typeof Error.prepareStackTrace | undefined;

  Error.prepareStackTrace = (error, sites): unknown => {
    const mapped = sites.map(originalSite);
    if (previous) return previous(error, mapped);
    return [Error.prototype.toString.call(error), ...mapped.map(String)].join('\n    at ');
  };
}

function originalSite(site: NodeJS.CallSite): NodeJS.CallSite {
  const file = site.getFileName() ?? '';
  const line = site.getLineNumber() ?? 1;
  const column = site.getColumnNumber() ?? 1;

  const entry = mapOf(file)?.findEntry(line - 1, column - 1);
  if (!entry || !('originalLine' in entry)) return site;

  const original = { line: entry.originalLine + 1, column: entry.originalColumn + 1 };
  const source = file.replace(/\.js$/, '.ts');
  const overrides: Record<PropertyKey, unknown> = {
    getFileName: () => source,
    getLineNumber: () => original.line,
    getColumnNumber: () => original.column,
    toString: () =>
      String(site).replace(`${file}:${line}:${column}`, () => `${source}:${original.line}:${original.column}`),
  };

  return new Proxy(site, {
    get(target, name): unknown {
      if (Object.hasOwn(overrides, name)) return overrides[name];

      // A call site's methods refuse any receiver but the site itself.
      const member: unknown = Reflect.get(target, name);
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });
}

function mapOf(file: string): SourceMap | undefined {
  if (
    !maps.has(file) &&
    builds.some((folder) => file.startsWith(folder) && !file.includes('node_modules', folder.length))
  ) {
    maps.set(file, fs.existsSync(`${file}.map`) ? fs.readFileSync(`${file}.map`, 'utf8') : undefined);
  }

  const map = maps.get(file);
  if (typeof map !== 'string') return map;

  const parsed = new SourceMap(JSON.parse(map) as SourceMapPayload);
  maps.set(file, parsed);
  return parsed;
}
