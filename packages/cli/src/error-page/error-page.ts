import path from 'node:path';
import { inspect } from 'node:util';
import { causesOf, framesOf, isPlainObject, messageOf } from '@sangreal/core';
import type { StatementEvent } from '@sangreal/orm';
import { UploadedFile } from '@sangreal/validation';
import { html, type SafeHtml } from '@sangreal/views';
import { OWN_PATH } from '../reload/own-files';
import { excerptAt, placesOf, type Place } from './locate-error';

/** What may be shown of the request that failed. It holds no secrets. */
export interface RequestFacts {
  /** `GET /album/show/1` */
  readonly line: string;
  readonly action: string | undefined;
  readonly params: Readonly<Record<string, unknown>>;
  /** The last of the statements that it ran. */
  readonly statements: readonly StatementEvent[];
  readonly statementCount: number;
}

export interface PageContext {
  readonly root: string;
  /** The application's `contextPath`. */
  readonly base: string;
  /** The files in which to look for what a message names. */
  readonly sources?: readonly string[];
  /** There is none when the application itself does not start. */
  readonly request?: RequestFacts;
}

const MOST_PARAMETERS = 100;

/** The development error page. It needs nothing of the application, which may be what is broken. */
export function errorPage(error: unknown, { root, base, sources, request }: PageContext): string {
  const places = placesOf(error, sources);
  const message = shorten(messageOf(error), root);
  const [heading, ...details] = withoutPlace(message, places, root).split('\n');
  const causes = causesOf(error).filter((cause) => !messageOf(error).includes(messageOf(cause)));

  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${kindOf(error)}: ${heading}</title>
        <link rel="stylesheet" href="${base}${OWN_PATH}error-page.css" />
      </head>
      <body>
        <header>
          <p class="kind">${kindOf(error)}</p>
          <h1>${heading || 'An error with no message'}</h1>
          ${details.length > 0 && html`<pre>${details.join('\n').trimEnd()}</pre>`}
          ${causes.map((cause) => html`<p>Caused by ${kindOf(cause)}: ${shorten(messageOf(cause), root)}</p>`)}
          <p class="context">
            ${request ? requestLine(request) : 'The application does not load. It is tried again at the next save.'}
          </p>
        </header>
        <main>
          ${
            places.length > 0 &&
            section(
              'Your code',
              places.map((place, index) => frame(place, index === 0, root)),
            )
          }
          ${request && section('Parameters', parameters(request.params))} ${request && section('SQL', sql(request))}
          ${section('Stack trace', stackTrace(error, root, places.length === 0))}
        </main>
        <footer>Sangreal shows this page only in development.</footer>
      </body>
    </html>`.markup;
}

function section(title: string, content: SafeHtml | SafeHtml[]): SafeHtml {
  return html`<section>
    <h2>${title}</h2>
    ${content}
  </section>`;
}

function requestLine({ line, action }: RequestFacts): SafeHtml {
  return html`<code>${line}</code>${action && html` in <code>${action}</code>`}`;
}

function frame(place: Place, isOpen: boolean, root: string): SafeHtml {
  const lines = excerptAt(place).map(({ number, text }) => {
    if (number === place.line) return html`<mark data-line="${number}">${`${text}\n`}</mark>`;
    return html`<span data-line="${number}">${`${text}\n`}</span>`;
  });

  return html`<details ${isOpen && 'open'}>
    <summary><code>${shorten(place.file, root)}:${place.line}</code> <span>${place.name}</span></summary>
    ${lines.length > 0 && html`<pre class="source" tabindex="0"><code>${lines}</code></pre>`}
  </details>`;
}

function parameters(params: RequestFacts['params']): SafeHtml {
  const all = flatten(params, '');
  if (all.length === 0) return html`<p class="note">None.</p>`;

  const rows = all.slice(0, MOST_PARAMETERS).map(([name, value]) => {
    return html`<tr>
      <th scope="row">${name}</th>
      <td>${value}</td>
    </tr>`;
  });
  const note = all.length > rows.length && html`<p class="note">And ${all.length - rows.length} more.</p>`;
  return html`<table>
      ${rows}
    </table>
    ${note}`;
}

function flatten(value: unknown, name: string): [name: string, text: string][] {
  if (Array.isArray(value) && value.length > 0) return value.flatMap((one, index) => flatten(one, `${name}[${index}]`));
  if (isPlainObject(value)) {
    return Object.entries(value).flatMap(([key, one]) => flatten(one, name ? `${name}.${key}` : key));
  }
  if (value instanceof UploadedFile) return [[name, `the file ${value.originalFilename}, ${value.size} bytes`]];
  return [[name, inspect(value, { maxStringLength: 500, breakLength: Infinity })]];
}

function sql({ statements, statementCount }: RequestFacts): SafeHtml {
  if (statementCount === 0) return html`<p class="note">None.</p>`;

  const rows = statements.map(({ sql: text, milliseconds, failed }) => {
    return html`<tr class="${failed && 'failed'}">
      <td>${text}</td>
      <td class="time">${failed ? 'failed' : `${milliseconds.toFixed(1)} ms`}</td>
    </tr>`;
  });
  const note = statementCount > rows.length && html`<p class="note">The last ${rows.length} of ${statementCount}.</p>`;
  return html`${note}
    <table>
      ${rows}
    </table>`;
}

function stackTrace(error: unknown, root: string, isOpen: boolean): SafeHtml {
  const text = causesOf(error)
    .map((link) => [`${kindOf(link)}: ${messageOf(link)}`, ...framesOf(link)].join('\n'))
    .join('\nCaused by ');

  return html`<details ${isOpen && 'open'}>
    <summary>Every frame, the framework's too</summary>
    <pre class="stack" tabindex="0">${shorten(text, root)}</pre>
  </details>`;
}

function kindOf(error: unknown): string {
  const { name, code } = Object(error) as { name?: unknown; code?: unknown };
  const kind = typeof name === 'string' ? name : 'Thrown value';
  return typeof code === 'string' ? `${kind} ${code}` : kind;
}

// The place stands right below the heading.
function withoutPlace(message: string, places: readonly Place[], root: string): string {
  const prefixes = places.map(({ file, line }) => `${shorten(file, root)}:${line}: `);
  return message.slice(prefixes.find((prefix) => message.startsWith(prefix))?.length ?? 0);
}

function shorten(text: string, root: string): string {
  return text.replaceAll(root + path.sep, '');
}
