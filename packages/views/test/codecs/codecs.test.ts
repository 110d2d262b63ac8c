import vm from 'node:vm';
import { encodeAsJSON, html, raw } from '@sangreal/views';
import fc from 'fast-check';
import { useViews } from '../support/views';

class ShoutCodec {
  encode(value) {
    return `${value}!`.toUpperCase();
  }
}

const app = useViews({}, { artefacts: { codec: [ShoutCodec] } });
const awkward = fc.string({
  unit: fc.oneof(
    fc.constantFrom('</script>', '<!--', '"', "'", '`${', '\\', '\u2028', '\n', '&amp;', '+'),
    fc.string({ unit: 'binary', maxLength: 1 }),
  ),
});

it('encodes each value once', async () => {
  const source =
    '<%= encodeAsHTML(x) %> <%= encodeAsURL(x) %> <%= encodeAsJavaScript(x) %> <%= encodeAsBase64(x) %> <%= raw(x) %>';
  expect(await app.render(source, { x: "<'é" })).toBe("&lt;&#39;é %3C%27%C3%A9 \\u003c\\u0027\\u00e9 PCfDqQ== <'é");
});

it('decodes what it encoded', () => {
  const codecs = app.application.beans.get<any>('codecs');
  fc.assert(
    fc.property(awkward, fc.constantFrom('HTML', 'URL', 'JavaScript', 'JSON', 'Base64'), (text, name) => {
      expect(String(codecs.decode(name, codecs.encode(name, text)))).toBe(text);
    }),
    { seed: 1 },
  );
  expect(() => codecs.decode('URL', '%')).toThrow('The text is not encoded as URL.');
});

it('hands a script its values unchanged, and never ends the script', async () => {
  const source =
    '<script data-a="<%= 1 %>">[<%= encodeAsJSON({ text }) %>.text, \'<%= encodeAsJavaScript(text) %>\']</script>';
  await fc.assert(
    fc.asyncProperty(awkward, async (text) => {
      const code = (await app.render(source, { text })).slice('<script data-a="1">'.length, -'</script>'.length);
      expect(code).not.toContain('<');
      expect(vm.runInThisContext(code)).toEqual([text, text]);
    }),
    { seed: 2 },
  );
});

it('escapes JSON everywhere but in a script', async () => {
  const json = encodeAsJSON({ a: 1n });
  expect(await app.render('<g:javascript><%= json %></g:javascript><p title="<%= json %>">', { json })).toBe(
    '<script>{"a":"1"}</script><p title="{&quot;a&quot;:&quot;1&quot;}">',
  );
  expect(await app.render('<!-- <script> --><%= json %>', { json })).toContain('&quot;');
  // prettier-ignore
  expect(String(html`<script>${json}</script>${json}`)).toBe('<script>{"a":"1"}</script>{&quot;a&quot;:&quot;1&quot;}');
});

it("has the application's own codecs", async () => {
  expect(await app.render('<%= encodeAsShout("<a") %> <g:encodeAs codec="shout">b</g:encodeAs>')).toBe('&lt;A! B!');
  await expect(app.render('<%= decodeShout("a") %>')).rejects.toThrow('The codec "Shout" cannot decode.');
  await expect(app.render('<g:encodeAs codec="shuot"/>')).rejects.toThrow('Did you mean "Shout"?');
});

it('builds markup from lists, promises and other markup', async () => {
  expect(String(html`${['<', raw('<br>'), null, false, 0]}`)).toBe('&lt;<br>0');
  expect(String(await html`${Promise.resolve('<')}${{ markup: '<' }}`)).toBe('&lt;[object Object]');
});
