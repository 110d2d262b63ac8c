import { describeWithBrowser } from '@sangreal/test-support';
import { Controller } from '@sangreal/web';
import { served } from '../support/serve';

class FormController extends Controller {
  index(to: string) {
    const text = `<form method="post" action="${to ?? ''}/form/save" enctype="multipart/form-data">
      <input name="title" value="Café"><input type="file" name="cover"><input type="file" name="other"><button>Send</button>`;
    this.render({ text, contentType: 'text/html' });
  }
  save(title: string) {
    this.flash.message = [
      title,
      ...this.request.getFiles().map((file) => `${file.originalFilename} ${file.size}`),
    ].join();
    this.redirect({ action: 'done' });
  }
  done() {
    this.render(String(this.flash.message));
  }
}

describeWithBrowser('a form in a browser', (browser) => {
  const [site, otherSite] = [served({ controllers: [FormController] }), served({ controllers: [FormController] })];

  async function submit(pagePort: number) {
    const page = await browser().newPage();
    await page.goto(`http://127.0.0.1:${pagePort}/form?to=http://127.0.0.1:${site.port}`);
    await page.setInputFiles('[name=cover]', { name: 'é.txt', mimeType: 'text/plain', buffer: Buffer.from('abc') });
    await page.click('button');
    await page.waitForURL(/save|done/);
    return page.innerText('body');
  }

  it('uploads, and finds the flash after the redirect', async () => {
    expect(await submit(site.port)).toBe('Café,é.txt 3');
  });

  it('is refused from a page of another origin', async () => {
    expect(await submit(otherSite.port)).toContain('403 Forbidden');
  });
});
