import { endsInScript } from '../output/escape';

const OPEN_ELEMENT = `^<[a-z][\\w:-]*(?=\\s)(?:[^"'<>]|"[^"]*"|'[^']*')*`;
const IN_UNQUOTED_VALUE = new RegExp(`${OPEN_ELEMENT}=\\s*[^\\s"'<>=]*$`, 'i');
const AT_URL_START = new RegExp(`${OPEN_ELEMENT}\\s(?:href|src|action|formaction)\\s*=\\s*["']\\s*$`, 'i');

/** Follows a view's own markup, to tell what kind of place a value is written into. */
export class MarkupContext {
  inScript = false;
  /** The start of an element's tag whose ">" has not come yet. */
  private unfinished = '';

  advance(text: string): void {
    const markup = this.unfinished + text;
    this.inScript = endsInScript(markup, this.inScript);
    this.unfinished = /<[^<>]*$/.exec(markup)?.[0] ?? '';
  }

  get inUnquotedValue(): boolean {
    return !this.inScript && IN_UNQUOTED_VALUE.test(this.unfinished);
  }

  get atUrlStart(): boolean {
    return !this.inScript && AT_URL_START.test(this.unfinished);
  }
}
