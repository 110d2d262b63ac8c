import type { AnyNode, CallExpression, Comment, Program } from 'acorn';
import type { Reference } from 'eslint-scope';
import { lineBreaksIn } from '../parser/scanner';
import { syntaxProblem, ViewError } from '../parser/view-error';
import { END_OF_CODE, quote } from './code-writer';

export interface LinkedCode {
  readonly code: string;
  /** The names that it uses and does not declare: those of the model, and globals. */
  readonly names: readonly string[];
}

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The function around a piece of code. `user` is an async function that the view's author wrote. */
type Enclosing = 'ours' | 'sync' | 'user';

/** The implicit variables that keep a body out of caches. */
const VISITORS_OWN = ['session', 'flash', 'request', 'response'];

const UNBALANCED = 'Check that each "{" in a <% %> has its "}", inside the same tag.';

// An await costs a promise and its async hooks, so it is skipped for a value that is there. The call in front
// keeps the parenthesis from continuing a line that has no semicolon.
const AWAIT_START = '$$same($$pending($$ready = $$peek(';
const AWAIT_END = ')) ? await $$ready : $$ready)';

/** Parses generated code, which is one async arrow function, and finishes what depends on its scopes. */
export function linkCode(code: string, file: string, lastLine: number): LinkedCode {
  const lineAt = (position: number): number => Math.min(lastLine, 1 + lineBreaksIn(code.slice(0, position)));
  const comments: Comment[] = [];
  let program: Program;

  try {
    const { parse } = require('acorn') as typeof import('acorn');
    program = parse(code, { ecmaVersion: 2024, sourceType: 'module', ranges: true, onComment: comments });
  } catch (error) {
    // The user's code stands in our `try`, so a brace too many or too few is noticed only at one of our own.
    const { pos = 0, raisedAt = pos, message } = error as Error & { pos?: number; raisedAt?: number };
    const closedEarly = message.includes('catch or finally');
    if (closedEarly || /^(catch|finally)\b/.test(code.slice(pos))) {
      const problem = closedEarly ? 'A "}" closes nothing.' : 'A "{" is never closed.';
      throw new ViewError('E_VIEW_SYNTAX', problem, file, lineAt(closedEarly ? raisedAt : pos), { hint: UNBALANCED });
    }
    throw new ViewError('E_VIEW_SYNTAX', syntaxProblem(error as Error), file, lineAt(pos));
  }

  const { analyze } = require('eslint-scope') as typeof import('eslint-scope');
  const scopes = analyze(program as never, { ecmaVersion: 2024, sourceType: 'module' });
  const edits: Edit[] = comments
    .filter(({ type }) => type === 'Line')
    .map(({ start, end }) => ({ start, end, text: '' }));
  const insert = (at: number, text: string): unknown => edits.push({ start: at, end: at, text });
  const refuse = (problem: string, { start }: AnyNode, hint: string): ViewError =>
    new ViewError('E_VIEW_SYNTAX', problem, file, lineAt(start), { hint });

  const free = scopes.globalScope?.through ?? [];
  const visitorsOwn = new Set<unknown>(
    free.filter((use) => use.isReadOnly() && VISITORS_OWN.includes(use.identifier.name)).map((use) => use.identifier),
  );

  function visit(node: AnyNode, enclosing: Enclosing): void {
    const mark = node.type === 'CallExpression' && node.callee.type === 'Identifier' ? node.callee.name : '';
    const { start, end } = node;

    if (enclosing === 'user' && node.type === 'Identifier' && node.name === '$$out') {
      const hint = 'Loop with <g:each> or "for (const x of list)", or move the markup into a template.';
      throw refuse('Output inside an async callback would be lost.', node, hint);
    }

    if (enclosing === 'ours' && node.type === 'ReturnStatement' && !code.slice(start, end).includes('$$out')) {
      throw refuse('A view cannot return.', node, 'Use <g:if>.');
    }

    // The view's own function may be called from a body that is being cached.
    const variable = node.type === 'Property' && node.shorthand ? node.value : node;
    if (enclosing !== 'ours' && variable.type === 'Identifier' && visitorsOwn.has(variable)) {
      edits.push({ start, end, text: (variable === node ? '' : `${variable.name}: `) + handedOver(variable.name) });
    } else if (mark === '$$body' || mark === '$$ownBody') {
      const body = (node as CallExpression).arguments[0] as AnyNode;
      const outer = scopes.acquire(body as never)?.through ?? [];
      const stray = outer.find((reference) => writesOutput(reference, code))?.identifier;
      if (stray) {
        const problem = `The markup of "${stray.name}" would land outside this tag.`;
        throw refuse(problem, stray as AnyNode, 'Move the markup into a template.');
      }

      const [before, after] = variablesOfBody(outer, mark === '$$ownBody');
      edits.push({ start, end: body.start + 'async ()'.length, text: before });
      visitChildren(body, 'ours');
      insert(end, after);
    } else if (mark === '$$await' && enclosing === 'sync') {
      edits.push({ start, end: start + mark.length, text: '$$now' });
      visitChildren(node, enclosing);
    } else if (mark === '$$await' || node.type === 'AwaitExpression') {
      edits.push({ start, end: start + (mark || 'await').length, text: AWAIT_START });
      visitChildren(node, enclosing);
      insert(end, AWAIT_END);
    } else {
      visitChildren(node, 'async' in node ? (node.async ? 'user' : 'sync') : enclosing);
    }
  }

  function visitChildren(node: AnyNode, enclosing: Enclosing): void {
    for (const value of Object.values(node)) {
      for (const child of (Array.isArray(value) ? value : [value]) as (AnyNode | null)[]) {
        if (typeof child?.type === 'string') visit(child, enclosing);
      }
    }
  }

  const [statement] = program.body;
  if (program.body.length !== 1 || statement?.type !== 'ExpressionStatement') {
    throw new ViewError('E_VIEW_SYNTAX', 'A "}" closes nothing.', file, lineAt(statement?.end ?? 0), {
      hint: UNBALANCED,
    });
  }
  visitChildren(statement.expression, 'ours');

  return { code: applyEdits(code, edits), names: namesOf(free) };
}

/**
 * A tag chooses its body's variables as it runs, so each outer name in the body may turn out to be one.
 * The body gets them as parameters, except those that it assigns to, which must stay the outer variables
 * unless it has its own scope.
 */
function variablesOfBody(outer: readonly Reference[], ownScope: boolean): [before: string, after: string] {
  const written = ownScope ? [] : namesOf(outer.filter((reference) => reference.isWrite()));
  const read = namesOf(outer).filter((name) => !written.includes(name));

  const assignments = written.map((name) => `$$gives($$given, ${quote(name)}) && (${name} = $$given.${name}), `);
  const values = read.map((name) => `$$gives($$given, ${quote(name)}) ? $$given.${name} : ${handedOver(name)}`);

  const parameters = ownScope ? ['$$page', ...read] : read;
  const given = ownScope ? `...$$page.withOwnScope(${values.join(', ')})` : values.join(', ');
  return [`(($$given) => (${assignments.join('')}(async (${parameters.join(', ')})`, `(${given})))`];
}

/** Reads a variable, and tells a body that is being cached if that is the visitor's own. */
function handedOver(name: string): string {
  return VISITORS_OWN.includes(name) ? `$$page.handOver(${quote(name)}, ${name})` : name;
}

/** Whether a name is that of a function with markup in it, which writes to the output of the place that defined it. */
function writesOutput({ resolved }: Reference, code: string): boolean {
  return (resolved?.defs ?? []).some(({ type, node }) => {
    const { start, end } = node as AnyNode;
    const definesFunction = type === 'FunctionName' || (type === 'Variable' && !resolved?.name.startsWith('$$'));
    return definesFunction && code.slice(start, end).includes('$$out');
  });
}

function namesOf(references: readonly Reference[]): string[] {
  const names = new Set(references.map(({ identifier }) => identifier.name));
  return [...names].filter((name) => !name.startsWith('$$') && !['undefined', 'arguments', 'eval'].includes(name));
}

function applyEdits(code: string, edits: Edit[]): string {
  let result = '';
  let position = 0;

  // The sort is stable, so insertions at one place keep the order of their nesting.
  for (const { start, end, text } of edits.sort((a, b) => a.start - b.start || a.end - b.end)) {
    result += code.slice(position, start) + text;
    position = end;
  }
  return (result + code.slice(position)).replaceAll(END_OF_CODE, ' ');
}
