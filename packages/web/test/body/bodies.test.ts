import { Controller } from '@sangreal/web';
import { served } from '../support/serve';

class BodyController extends Controller {
  echo() {
    this.render({ json: this.request.body });
  }
  async text() {
    this.render(await this.request.text());
  }
  async count() {
    let size = 0;
    for await (const chunk of this.request.stream()) size += chunk.length;
    this.render({ json: size });
  }
}

const web = served({ controllers: [BodyController] });
const send = (type: string, body: string | Buffer, path = '/body/echo') =>
  web.client.post(path, { headers: { 'content-type': type, accept: 'application/json' }, body });

const JSON_TYPE = 'application/json';
const XML = 'text/xml';
const FORM = 'application/x-www-form-urlencoded';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const latin1 = (text: string) => Buffer.from(text, 'latin1');

it('gives an empty object when there is no body', async () => {
  expect((await web.client.post('/body/echo')).json).toEqual({});
  expect((await send(JSON_TYPE, '')).json).toEqual({});
});

it.each([
  ['JSON with a UTF-8 mark', JSON_TYPE, '\uFEFF{"a":"é€"}'],
  ['JSON in UTF-16 with a mark', `${JSON_TYPE}; charset=utf-8`, utf16('\uFEFF{"a":"é€"}')],
  ['JSON in big-endian UTF-16 without one', JSON_TYPE, utf16('{"a":"é€"}').swap16()],
  ['JSON in a named charset', 'Application/JSON; Charset="ISO-8859-1"', latin1('{"a":"é\x80"}')],
  ['a JSON dialect', 'application/merge-patch+json', '{"a":"é€"}'],
  ['XML with a declaration', XML, latin1('<?xml version="1.0" encoding="ISO-8859-15"?><r><a>é\xA4</a></r>')],
  ['XML whose header knows better', `${XML}; charset=utf-8`, '<?xml version="1.0" encoding="ISO-8859-1"?><r a="é€"/>'],
  ['XML in UTF-16', XML, utf16('\uFEFF<?xml version="1.0" encoding="UTF-16"?><r a="é€"/>')],
  ['XML in UTF-8 that claims UTF-16', XML, '<?xml version="1.0" encoding="utf-16"?><r a="é€"/>'],
  ['a form in Windows-1252', `${FORM}; charset=windows-1252`, 'a=%E9%80'],
  ['a form that is not escaped', FORM, 'a=é€'],
])('decodes %s', async (_, type, body) => {
  expect((await send(type, body)).json).toEqual({ a: 'é€' });
});

it('keeps every digit of a number that a double cannot hold', async () => {
  const body =
    '{"a":9007199254740993,"b":0.12345678901234567890,"c":0.30000000000000004,"d":"1234567890123456789","e":1e999,"f":1.5000000000000000}';
  expect((await send(JSON_TYPE, body)).json).toEqual({
    a: '9007199254740993',
    b: '0.12345678901234567890',
    c: 0.30000000000000004,
    d: '1234567890123456789',
    e: '1e999',
    f: 1.5,
  });
});

it.each([
  [JSON_TYPE, '{"__proto__":{"x":1},"a":{"constructor":{"prototype":{}},"b":1}}', { a: { b: 1 } }],
  [XML, '<r><__proto__><x>1</x></__proto__><a constructor="1" b="1"/></r>', { a: { b: '1' } }],
  [
    XML,
    '<album id="1"><artist id="5"/><notes/><t>a &amp; &#233;<![CDATA[<b>]]></t></album>',
    { id: '1', artist: { id: '5' }, notes: '', t: 'a & é<b>' },
  ],
  [
    XML,
    '<r><tag>a</tag><tag>b</tag><tracks><song>1</song><song>2</song></tracks></r>',
    { tag: ['a', 'b'], tracks: ['1', '2'] },
  ],
  [
    XML,
    '<r><home><city>Oslo</city></home><entries><entry>1</entry></entries></r>',
    { home: { city: 'Oslo' }, entries: ['1'] },
  ],
  [
    XML,
    '<!DOCTYPE r><x:r xmlns:x="urn:x"><x:a xml:lang="en">1</x:a><b xsi:nil="true"/><entry key="c d">2</entry></x:r>',
    { a: '1', b: null, 'c d': '2' },
  ],
  [XML, '<list><album id="1"/></list>', [{ id: '1' }]],
])('reads %s %s', async (type, body, expected) => {
  expect((await send(type, body)).json).toEqual(expected);
});

it.each([
  [JSON_TYPE, '{"password":hunter2}'],
  [JSON_TYPE, '{"a":"\\u0000"}'],
  [JSON_TYPE, '{"a\\u0000":1}'],
  [JSON_TYPE, '{"a":"\\ud800"}'],
  [JSON_TYPE, latin1('{"a":"é"}')],
  [XML, '<a><b></a>'],
  [XML, '<a>&#0;</a>'],
  [XML, '<a/><b/>'],
  [XML, '<!-- only this -->'],
  [XML, '<a><b>&nbsp;</b></a>'],
  [XML, '<a>hunter2<b/></a>'],
  [XML, '<!DOCTYPE a [<!ENTITY x "xx"><!ENTITY y "&x;&x;">]><a><b>&y;</b></a>'],
  [FORM, 'a=%zz'],
  [FORM, 'a=%E9'],
  [`${FORM}; charset=latin1`, 'a=%E'],
  ['multipart/form-data', 'x'],
  ['multipart/form-data; boundary=b', '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\ncut off'],
  ['multipart/form-data; boundary=b', '--b\r\nnot a header\r\n\r\nx\r\n--b--\r\n'],
])('answers %s %j with 400, and quotes no value', async (type, body) => {
  const { status, json, text } = await send(type, body);

  expect([status, json.errors[0].code]).toEqual([400, 'E_MALFORMED_REQUEST']);
  expect(text).not.toContain('hunter2');
});

it.each(['/body/echo/%zz', '/body/echo/%00', '/body/echo/%C3', '/body/echo?a=%', '/body/echo?%00=1', '/%zz.css'])(
  'answers %s with 400',
  async (path) => {
    expect((await web.client.get(path)).status).toBe(400);
  },
);

it('answers 415 for a type, charset or compression that it cannot read', async () => {
  const compressed = { headers: { 'content-encoding': 'gzip' }, json: {} };
  const answers = [
    await send('text/csv', 'a'),
    await send(`${JSON_TYPE}; charset=klingon`, '{}'),
    await web.client.post('/body/echo', compressed),
  ];
  expect(answers.map(({ status }) => status)).toEqual([415, 415, 415]);
});

it('gives the raw body, of a type that it parses or not', async () => {
  expect((await send('application/pdf', Buffer.alloc(3_000_000), '/body/count')).json).toBe(3_000_000);
  expect((await send(JSON_TYPE, '{ "a" : 1 }', '/body/text')).text).toBe('{ "a" : 1 }');
  expect((await send('text/plain; charset=latin1', latin1('é'), '/body/text')).text).toBe('é');
  expect((await web.client.post('/body/count')).json).toBe(0);
});
