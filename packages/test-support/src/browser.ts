import fs from 'node:fs';
import path from 'node:path';
import type { Browser } from 'playwright-core';
import { describeNeeding } from './services';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return process.env.CHROMIUM_PATH || candidates.find((file) => fs.existsSync(file));
}

/** A suite with a headless Chromium, which is there from its first hook to its last. */
export function describeWithBrowser(title: string, suite: (browser: () => Browser) => void): void {
  describeNeeding(title, findChromium(), 'install Chromium, or set CHROMIUM_PATH', (executablePath) => {
    let browser: Browser;

    beforeAll(async () => {
      const { chromium } = await import('playwright-core');
      browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', '--disable-sync'] });
    });
    suite(() => browser);
    afterAll(() => browser.close());
  });
}
