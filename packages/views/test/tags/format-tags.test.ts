import { Decimal } from '@sangreal/validation';
import { useViews } from '../support/views';

const app = useViews(
  {},
  {
    config: { i18n: { timeZone: 'America/Los_Angeles' } },
    files: {
      'app/i18n/messages.properties': 'hello=Hello & welcome, {0}\nnamed={name}!\nshort.date=d/M\n',
      'app/i18n/messages_de.properties': 'hello=Hallo, {0}\ndefault.day.format=dd.MM.\n',
    },
  },
);
const model = { at: new Date('2024-03-10T03:04:05Z'), exact: new Decimal('12345678901234567890.125') };

it.each([
  ['<g:message code="hello" args="${[\'<b>\']}"/>', 'Hello &amp; welcome, &lt;b&gt;'],
  ['<g:message code="hello" args="A" locale="de_AT"/>', 'Hallo, A'],
  ['<g:message code="named" args="${{ name: 1 }}"/>', '1!'],
  ['<g:message code="none" default="a {0}" args="${1}"/>|<g:message code="none"/>', 'a 1|none'],
  ['<g:message code="none">A &amp; <%= "{<" %></g:message>', 'A &amp; {&lt;'],
  [
    '<g:link uri="/" title="${g.message({ code: \'hello\', args: 1 })}"/>',
    '<a href="/" title="Hello &amp; welcome, 1"></a>',
  ],

  ['<g:formatDate date="${at}" format="yyyy-MM-dd HH:mm"/>', '2024-03-09 19:04'],
  [
    '<g:formatDate date="${at}" format="EEEE, d. MMMM HH\'h\'" locale="de" timeZone="Asia/Tokyo"/>',
    'Sonntag, 10. März 12h',
  ],
  ['<g:formatDate date="${at}" formatName="short.date"/>', '9/3'],
  ['<g:formatDate date="${at}" locale="de"/>', '09.03.2024, 19:04'],
  ['<g:formatDate date="${at}" type="date" style="LONG"/>', 'March 9, 2024'],
  ['<g:formatDate date="${at}" type="time" locale="fr"/>', '19:04'],
  [
    '<g:formatDate date="2024-03-10"/>|<g:formatDate date="2024-03-10" format="dd" timeZone="Pacific/Honolulu"/>',
    'Mar 10, 2024|10',
  ],
  ['<g:formatDate date="2024-03-10" locale="de"/>', '10.03.'],
  ['<g:formatDate date="${at.toJSON()}" format="HH"/><g:formatDate date="${null}"/>', '19'],

  ['<g:formatNumber number="${1234.5}" format="#,##0.00" locale="de"/>', '1.234,50'],
  ['<g:formatNumber number="${0.1 + 0.2}"/>', '0.3'],
  ['<g:formatNumber number="${exact}"/>', '12,345,678,901,234,567,890.125'],
  ['<g:formatNumber number="9.5" type="currency" currencyCode="EUR"/>', '€9.50'],
  ['<g:formatNumber number="${0.256}" type="percent" maxFractionDigits="1"/>', '25.6%'],
  [
    '<g:formatNumber number="${2024n}" groupingUsed="false"/>|<g:formatNumber number="${0}"/>|<g:formatNumber number="${null}"/>',
    '2024|0|',
  ],

  [
    '<g:formatBoolean boolean="${false}"/> <g:formatBoolean boolean="true" locale="es"/><g:formatBoolean boolean="${null}"/>',
    'No Sí',
  ],
  ['<g:formatBoolean boolean="${true}" true="<on>" false="off"/>', '&lt;on&gt;'],
])('renders %s', async (source, expected) => {
  expect(await app.render(source, model)).toBe(expected);
});

it.each([
  ['<g:formatDate date="2024-02-30"/>', '"2024-02-30" is not a date'],
  ['<g:formatDate date="${at}" timeZone="Mars"/>', 'formatDate: Invalid time zone specified: Mars'],
  ['<g:formatDate date="${at}" fromat="d"/>', 'Did you mean "format"?'],
  ['<g:formatNumber number="3x"/>', '"3x" is not a number'],
  ['<g:formatNumber number="3" type="currency"/>', 'needs its currencyCode'],
])('refuses %s', async (source, message) => {
  await expect(app.render(source, model)).rejects.toThrow(message);
});
