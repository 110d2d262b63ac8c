import { Inject, Plugin } from '@sangreal/core';
import { html, htmlAttributes, TagLib } from '@sangreal/views';
import { failureOf, startViews, useViews } from '../support/views';

class PriceService {
  of(n) {
    return n * 2;
  }
}

class StoreTagLib extends TagLib {
  static namespace = 'store';
  static tags = { price: { required: ['of'] } };
  @Inject() priceService!: PriceService;
  #currency = '€';

  price({ of, ...rest }) {
    return html`<b${htmlAttributes(rest)}>${this.priceService.of(of)}${this.#currency}</b>`;
  }
  text({ value }) {
    return value;
  }
  box(_, body) {
    return body.empty ? 'empty' : html`<div>${body()}</div>`;
  }
  async repeat({ times }, body) {
    return Promise.all(Array.from({ length: times }, (_, n) => body({ n })));
  }
  async calls(_, body) {
    await Promise.resolve();
    return html`${await this.g.link({ uri: '/' }, body)}${(this.tagLibs as any).store.price({ of: this.pageScope.cost })}`;
  }
  where() {
    return `${this.controllerName}.${this.actionName}?${this.params.q}`;
  }
  private hidden() {}
}

const app = useViews({}, { artefacts: { taglib: [StoreTagLib], service: [PriceService] } });

it('is injected, and is called as a tag or as a function', async () => {
  expect(
    await app.render('<store:price of="${2}" class="a&b" attrs="${{ hidden: true }}"/><%= store.price({ of: 1 }) %>'),
  ).toBe('<b class="a&amp;b" hidden>4€</b><b>2€</b>');
});

it('leaves the name of its namespace to the model', async () => {
  expect(await app.render('<%= typeof store %><store:text value="1"/>')).toBe('undefined1');
});

it('escapes the text that a tag returns', async () => {
  expect(await app.render('<store:text value="<b>"/>')).toBe('&lt;b&gt;');
});

it('renders a body, or knows that there is none', async () => {
  expect(await app.render('<store:box><store:box/><%= x %></store:box>', { x: Promise.resolve('<') })).toBe(
    '<div>empty&lt;</div>',
  );
});

it('gives a body variables, even when it renders it several times at once', async () => {
  const source =
    '<% const local = "l" %><store:repeat times="${2}"><%= await wait %><%= n %><%= local %></store:repeat><%= n %>';
  expect(await app.render(source, { wait: Promise.resolve('w'), n: 'outer' })).toBe('w0lw1louter');
});

it('lets a body change an outer variable', async () => {
  expect(await app.render('<% let sum = 0 %><store:repeat times="${4}"><% sum += n %></store:repeat><%= sum %>')).toBe(
    '6',
  );
});

it('calls other tags, and sees the page and the request', async () => {
  expect(await app.render('<store:calls><i>a</i></store:calls>', { cost: 3 })).toBe(
    '<a href="/"><i>a</i></a><b>6€</b>',
  );
  expect(await app.renderIn({ q: 1 }, '<store:where/>')).toBe('album.index?1');
});

it('refuses a function whose markup would miss the body that calls it', async () => {
  const define = '<% function row() { %><tr><% } %>\n';
  expect(await app.render(`${define}<g:link uri="/"><% row() %></g:link>`)).toBe('\n<a href="/"><tr></a>');
  await expect(app.render(`${define}<store:box><% row() %></store:box>`)).rejects.toThrow(':2: The markup of "row"');
});

it('gives the line of an error inside a body', async () => {
  expect(await failureOf(app.render('<store:box>\n\n<%= a.b %></store:box>'))).toMatchObject({ line: 3 });
});

it('refuses a private method, a missing attribute and the wrong namespace', async () => {
  await expect(app.render('<store:hidden/>')).rejects.toMatchObject({ code: 'E_UNKNOWN_TAG' });
  await expect(app.render('<store:price/>')).rejects.toThrow('<store:price> needs the attribute "of".');
  await expect(app.render('<%= store.price() %>')).rejects.toThrow('store.price needs the attribute "of".');
  await expect(app.render('<g:price/>')).rejects.toThrow('Did you mean <store:price>?');
  await expect(app.render('<stoer:price/>')).rejects.toThrow('Did you mean "store"?');
});

it("is found in app/taglib, and wins over a plugin's tag and a built-in one", async () => {
  class NotesTagLib extends TagLib {
    img() {
      return 'plugin';
    }
    note() {
      return 'note';
    }
  }
  class NotesPlugin extends Plugin {
    artefacts = { taglib: [NotesTagLib] };
  }
  const file = `import { TagLib } from 'sangreal'; export class OwnTagLib extends TagLib { img() { return 'own'; } }`;
  const { render } = await startViews({}, { plugins: [NotesPlugin], files: { 'app/taglib/OwnTagLib.ts': file } });

  expect(await render('<g:img/> <%= g.note() %>')).toBe('own note');
});

it('stops the boot for a library that cannot work', async () => {
  class LoopTagLib extends TagLib {
    each() {}
  }
  class TypoTagLib extends TagLib {
    static tags = { pirce: {} };
    price() {}
  }
  await expect(startViews({}, { artefacts: { taglib: [LoopTagLib] } })).rejects.toThrow(
    'LoopTagLib cannot replace <g:each>.',
  );
  await expect(startViews({}, { artefacts: { taglib: [TypoTagLib] } })).rejects.toThrow('Did you mean "price"?');
});
