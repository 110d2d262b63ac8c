import { describeWithBrowser } from '@sangreal/test-support';
import { Controller, raw } from 'sangreal';
import { functionalTest } from 'sangreal/testing';

const FIELDS = `
  <label for="title">Title <span aria-hidden="true">*</span></label> <input id="title" name="title" value="a &amp; b">
  <label>Notes <textarea name="notes">
one
 two</textarea></label>
  <label>Genre <select name="genre"><option disabled>None<option> Folk  music <option value="j">Jazz</select></label>
  <select name="moods" multiple aria-label="Moods"><option selected>Sad<option>Glad<optgroup disabled><option selected>Mad</optgroup></select>
  <select name="last"><option selected>1<option selected>2</select> <select name="none" size="2"><option>1</select>
  <input type="hidden" name="_live"><label><input type="checkbox" name="live" checked> Live</label>
  <label><input type="checkbox" name="tags" value="1"> Old</label><label><input type="checkbox" name="tags" value="2"> New</label>
  <input type="radio" name="size" value="s" checked><label><input type="radio" name="size" value="m"> Medium</label>
  <input type="radio" name="size" value="l" checked>
  <label>Cover <input type="file" name="cover"></label>
  <input name="off" value="x" disabled><input name="fixed" value="x" readonly><input value="nameless"><input name="elsewhere" form="other">
  <fieldset disabled><legend><input name="legend" value="x"></legend><input name="inside" value="x"></fieldset>
  <template><input name="inert"></template>
  <button type="button" name="script">Script</button><input type="reset" name="reset">
  <button name="go" value="save">Save</button>
  <input type="submit" name="go" value="Search" formmethod="get" formaction="/page/echo?dropped=1">
  <button formenctype="multipart/form-data">Upload</button>`;

const PAGE = `<!doctype html><title>Form</title>
  <form id="main" method="post" action="echo?kept=1">${FIELDS}</form>
  <input name="outside" value="é ü" form="main">
  <form id="other"><input name="q" aria-label="Title"><button disabled>Wait</button></form>
  <ul><li><a href="echo?row=1">Edit</a><li><a href="echo?row=2">Edit</a></ul>
  <a href="echo?home">Home</a><a href="echo?home"><img alt="Home"></a><p hidden><a href="echo">Secret</a></p>`;

class PageController extends Controller {
  form() {
    this.render(raw(PAGE));
  }

  async echo() {
    const { method, queryString, format } = this.request;
    const files = this.request.getFiles().map(({ name, originalFilename, size }) => [name, originalFilename, size]);
    const body =
      format === 'form' ? await this.request.text() : Object.entries(this.params).filter(([name]) => name !== 'cover');
    this.render({ text: JSON.stringify({ method, queryString, body, files }) });
  }
}

const test = functionalTest({ artefacts: [PageController] });
const { browser } = test;
const cover = { fileName: 'art.png', content: Buffer.from([0, 255, 13, 10]) };

beforeEach(() => browser.get('/page/form'));

describeWithBrowser('a submitted form', (chromium) => {
  it.each(['Save', 'Search', 'Upload'])('is what Chromium sends for %s, untouched and filled', async (button) => {
    const page = await chromium().newPage();
    const sentByChromium = async () => {
      await page.getByRole('button', { name: button, exact: true }).click();
      await page.waitForURL(/echo/);
      return JSON.parse(await page.locator('pre').textContent());
    };

    await page.goto(`${test.url}/page/form`);
    await browser.click(button);
    expect(browser.json).toEqual(await sentByChromium());

    await page.goto(`${test.url}/page/form`);
    await page.fill('#title', 'Blue + "green"');
    await page.fill('textarea', 'x\ny');
    await page.selectOption('[name=genre]', 'Jazz');
    await page.selectOption('[name=moods]', ['Glad']);
    await page.uncheck('[name=live]');
    await page.check('[name=tags][value="2"]');
    await page.check('[name=size][value=m]');
    await page.setInputFiles('[name=cover]', { name: cover.fileName, mimeType: 'image/png', buffer: cover.content });

    await browser.get('/page/form');
    const values = {
      Title: 'Blue + "green"',
      Notes: 'x\ny',
      Genre: 'Jazz',
      Moods: ['Glad'],
      Live: false,
      tags: ['New'],
      Medium: true,
      Cover: cover,
    };
    await browser.fill(values, { within: '#main' }).click(button);
    expect(browser.json).toEqual(await sentByChromium());
  });
});

describe('submit', () => {
  it('presses the first button of the form that was filled', async () => {
    await browser.fill({ size: 's', genre: 'j', outside: 7 }).submit();

    expect(browser.json).toMatchObject({ method: 'POST', queryString: 'kept=1' });
    expect(browser.json.body).toMatch(/&genre=j&.*&size=s&.*&go=save&outside=7$/);
  });

  it('fails when the form is not clear, or cannot be sent', async () => {
    await expect(browser.submit()).rejects.toThrow('The page has 2 forms.');
    await expect(browser.submit('#none')).rejects.toThrow('The page has no forms that match "#none".');
    await expect(browser.submit('#other')).rejects.toThrow('first button is disabled');
  });
});

describe('fill', () => {
  it.each([
    [{ Genere: 'Jazz' }, 'The page has no field "Genere". Did you mean "Genre"?'],
    [{ Title: 'x' }, 'The page has 2 fields "Title".'],
    [{ Genre: 'None' }, 'The field "Genre" has no choice "None". Its choices: "Folk music", "Jazz".'],
    [{ Genre: ['Jazz', 'Folk music'] }, 'takes only one value'],
    [{ inside: 'x' }, 'is disabled or read-only'],
    [{ fixed: 'x' }, 'is disabled or read-only'],
    [{ tags: true }, 'is a group'],
    [{ Medium: false }, 'takes exactly one choice'],
    [{ Notes: undefined }, 'takes text, not undefined'],
    [{ Cover: 'art.png' }, 'needs a fileName and its content'],
  ])('refuses %j', (values, message) => {
    expect(() => browser.fill(values)).toThrow(message);
  });
});

describe('click', () => {
  it('follows a relative link, in a part of the page', async () => {
    await browser.click('Edit', { within: 'li:last-child' });
    expect(browser.path).toBe('/page/echo?row=2');
  });

  it('takes links to one place as one', async () => {
    await browser.click('Home');
    expect(browser.path).toBe('/page/echo?home');
  });

  it.each([
    ['Edit', 'The page has 2 links or buttons "Edit".'],
    ['Secret', 'The page has no link or button "Secret". It has: "Script", "Save"'],
    ['Wait', 'The button "Wait" is disabled.'],
    ['Script', 'JavaScript does not run here'],
  ])('refuses %s', async (text, message) => {
    await expect(browser.click(text)).rejects.toThrow(message);
  });
});
