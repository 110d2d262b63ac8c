import { decodeEntities } from '../output/attributes';
import { lineBreaksIn, type Scanner } from './scanner';
import { syntaxProblem } from './view-error';
import type { AttributeNode, ExpressionNode, TextNode } from './view-tree';

const SPACE = /\s*/y;
const NAME = /[a-zA-Z_:@][\w:.@-]*/y;
const EQUALS = /\s*=\s*/y;
const QUOTE = /["']/y;
const STOPS: Readonly<Record<string, RegExp>> = { '"': /"|\\?\$\{|<%=?/g, "'": /'|\\?\$\{|<%=?/g };

/** Reads attributes up to the first character that cannot start one. */
export function parseAttributes(scanner: Scanner, owner: string): AttributeNode[] {
  const attributes: AttributeNode[] = [];

  for (;;) {
    scanner.take(SPACE);
    const { line } = scanner;
    const name = scanner.take(NAME)?.[0];
    if (name === undefined) return attributes;

    if (attributes.some((earlier) => earlier.name === name)) throw scanner.error(`${owner} has "${name}" twice.`);
    const parts = scanner.take(EQUALS)
      ? parseValue(scanner, `"${name}" of ${owner}`)
      : [{ kind: 'expression', code: 'true', line } as const];
    attributes.push({ name, parts, line });
  }
}

function parseValue(scanner: Scanner, label: string): (TextNode | ExpressionNode)[] {
  const start = scanner.line;
  const quote = scanner.take(QUOTE)?.[0] ?? '';
  const stops = STOPS[quote];
  if (!stops) throw scanner.error(`The attribute ${label} has no quotes.`, 'Write name="text" or name="${value}".');

  const parts: (TextNode | ExpressionNode)[] = [];
  for (;;) {
    const { line } = scanner;
    const stop = scanner.find(stops);
    if (!stop) throw scanner.error(`The attribute ${label} has no closing quote.`, undefined, start);

    // The author writes HTML here, so `&amp;` means one ampersand; the tag escapes it again.
    const text = decodeEntities(scanner.takeTo(stop.index)) + (stop[0] === '\\${' ? '${' : '');
    if (text) parts.push({ kind: 'text', text, line });
    scanner.takeTo(stop.index + stop[0].length);

    if (stop[0] === quote) return parts;
    if (stop[0] === '${') parts.push(parseExpression(scanner, /\s*(\/\*[^]*?\*\/\s*)?\}/y, label));
    if (stop[0] === '<%=') parts.push(parseEjsOutput(scanner, label));
    if (stop[0] === '<%') throw scanner.error(`The attribute ${label} cannot hold statements.`, 'Use ${value}.');
  }
}

// Only a JavaScript parser can tell the closing brace from one in a string, a pattern or an object.
function parseExpression(scanner: Scanner, closing: RegExp, label: string): ExpressionNode {
  const { parseExpressionAt } = require('acorn') as typeof import('acorn');
  const { line, position } = scanner;
  const rest = scanner.source.slice(position);

  let end: number;
  try {
    ({ end } = parseExpressionAt(rest, 0, {
      ecmaVersion: 2024,
      allowAwaitOutsideFunction: true,
      preserveParens: true,
    }));
  } catch (error) {
    const faulty = line + lineBreaksIn(rest.slice(0, (error as { pos?: number }).pos ?? 0));
    throw scanner.error(`In the attribute ${label}: ${syntaxProblem(error as Error)}`, undefined, faulty);
  }

  const code = scanner.takeTo(position + end);
  if (!scanner.take(closing)) throw scanner.error(`The attribute ${label} has a "\${" with no "}".`, undefined, line);
  return { kind: 'expression', code, line };
}

function parseEjsOutput(scanner: Scanner, label: string): ExpressionNode {
  const { line } = scanner;
  const code = scanner.take(/([^]*?)%>/y)?.[1];
  if (code === undefined) throw scanner.error(`The attribute ${label} has a "<%=" with no "%>".`);
  return { kind: 'expression', code, line };
}
