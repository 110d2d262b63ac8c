/** Markup that is written to a page as it is. Tags, `html` and `raw` make it; every other value is escaped. */
export class SafeHtml {
  // A private member keeps a string or a look-alike object from passing the type checker as markup.
  declare private readonly safe: true;

  constructor(readonly markup: string) {}

  toString(): string {
    return this.markup;
  }

  toJSON(): string {
    return this.markup;
  }
}

/** JavaScript that is written as it is inside `<script>`. Anywhere else its quotes are escaped like any text. */
export class ScriptText {
  constructor(readonly code: string) {}

  toString(): string {
    return this.code;
  }

  toJSON(): string {
    return this.code;
  }
}

export const NO_HTML = new SafeHtml('');

/** Marks text as markup, so that it is not escaped. Never pass it anything that a user wrote. */
export function raw(markup: unknown): SafeHtml {
  return new SafeHtml(String(markup ?? ''));
}
