import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';

export interface Registry {
  /** Points npm here, with a cache of its own. */
  readonly env: NodeJS.ProcessEnv;
  /** Each as in `GET /notes`. */
  readonly requests: string[];
  add(manifest: { name: string; version: string }, tarball: Buffer): void;
  close(): Promise<unknown>;
}

/** The least of an npm registry, on loopback: one version of each package, and 404 for all else. */
export async function serveRegistry(): Promise<Registry> {
  const files = new Map<string, Buffer | string>();
  const requests: string[] = [];

  const server = http.createServer((request, response) => {
    requests.push(`${request.method} ${request.url}`);
    const body = files.get(decodeURIComponent(request.url!));
    response.writeHead(body ? 200 : 404, { 'content-type': 'application/json' }).end(body ?? '{}');
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  const settings = { registry: url, cache: temporaryFolder(), noproxy: '127.0.0.1', update_notifier: 'false' };
  const variables = Object.entries(settings).flatMap(([name, value]) => [
    [`npm_config_${name}`, value],
    [`NPM_CONFIG_${name.toUpperCase()}`, value],
  ]);

  return {
    env: Object.fromEntries(variables),
    requests,
    add(manifest, tarball) {
      const { name, version } = manifest;
      const file = `/${name}/-/${name}-${version}.tgz`;
      const dist = {
        tarball: url + file,
        integrity: `sha512-${createHash('sha512').update(tarball).digest('base64')}`,
      };
      files.set(file, tarball);
      files.set(
        `/${name}`,
        JSON.stringify({ name, 'dist-tags': { latest: version }, versions: { [version]: { ...manifest, dist } } }),
      );
    },
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}

/** A package's tarball, of version 1.0.0 unless the manifest says otherwise. */
export function pack(manifest: object, files: Record<string, string>): string {
  const all = Object.entries({ 'package.json': JSON.stringify({ version: '1.0.0', ...manifest }), ...files });
  const cwd = temporaryFolder(Object.fromEntries(all.map(([file, text]) => [`package/${file}`, text])));
  execFileSync('tar', ['-czf', 'plugin.tgz', 'package'], { cwd });
  return path.join(cwd, 'plugin.tgz');
}
