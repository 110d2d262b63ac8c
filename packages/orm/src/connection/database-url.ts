import path from 'node:path';
import { SangrealError } from '@sangreal/core';
import type { DialectName } from '../sql/dialects/dialect';

export interface DatabaseAddress {
  readonly dialect: DialectName;
  /** A server's URL, or SQLite's absolute file name or `:memory:`. */
  readonly location: string;
  /** The same without a password, for messages. */
  readonly label: string;
}

interface UrlParts {
  readonly host: string;
  readonly port: number | undefined;
  readonly user: string;
  readonly password: string;
  readonly database: string;
}

const SCHEMES = new Map<string, DialectName>([
  ['sqlite', 'sqlite'],
  ['postgres', 'postgres'],
  ['postgresql', 'postgres'],
  ['mysql', 'mariadb'],
  ['mariadb', 'mariadb'],
]);

const MALFORMED = 'is malformed (a password must be percent-encoded)';

/** Reads a database URL. A SQLite file is found from the application's folder. */
export function parseDatabaseUrl(text: unknown, root: string): DatabaseAddress {
  const url = typeof text === 'string' ? text.trim() : '';
  const [, scheme = '', rest = ''] = /^([a-z]+):(.*)$/is.exec(url) ?? [];
  const dialect = SCHEMES.get(scheme.toLowerCase());

  if (dialect === 'sqlite') {
    const file = rest.replace(/^\/\//, '');
    if (!file) throw invalid('names no file');

    const location = file === ':memory:' ? file : path.resolve(root, file);
    return { dialect, location, label: `sqlite:${location}` };
  }

  if (!dialect) throw invalid(scheme ? `starts with "${scheme}:"` : 'is not a URL');
  if (!URL.canParse(url)) throw invalid(MALFORMED);

  const { protocol, host, pathname } = new URL(url);
  return { dialect, location: url, label: `${protocol}//${host}${pathname}` };
}

/** What a URL of MariaDB says. Unlike PostgreSQL's driver, its own is given these parts and not the URL. */
export function partsOfUrl(url: string): UrlParts {
  const { hostname, port, username, password, pathname, search } = new URL(url);

  // Passed over, a demand for TLS would give a connection without it.
  if (search) throw invalid('has options after "?", which for MariaDB belong in dataSource.driverOptions');

  // The server would accept the connection, but the lock on the schema could never be taken.
  if (pathname.length <= 1) throw invalid('names no database');

  try {
    return {
      // A URL has an IPv6 address in brackets.
      host: hostname.replace(/^\[|\]$/g, ''),
      port: Number(port) || undefined,
      user: decodeURIComponent(username),
      password: decodeURIComponent(password),
      database: decodeURIComponent(pathname.slice(1)),
    };
  } catch {
    throw invalid(MALFORMED);
  }
}

// The URL itself may hold a password, so it is never repeated.
function invalid(problem: string): SangrealError {
  return new SangrealError('E_INVALID_DATABASE_URL', `The database URL ${problem}.`, {
    hint: 'Use sqlite:FILE, sqlite::memory:, postgres://USER:PASSWORD@HOST/NAME or mysql://USER:PASSWORD@HOST/NAME.',
  });
}
