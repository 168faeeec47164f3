import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

import { expect } from 'chai';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';

import { ROOT, Workspace } from '../support/command.js';

const findChromium = () =>
  process.env.CHROMIUM ??
  execFileSync(
    'sh',
    ['-c', 'command -v chromium || command -v chromium-browser || command -v google-chrome'],
    { encoding: 'utf8' },
  ).trim();

describe('the example page', () => {
  it('draws a polytope as it is cut, in headless Chromium', async () => {
    const space = new Workspace({ 'browser.html': readFileSync(join(ROOT, 'docs/examples/browser.html')) });
    await build({
      entryPoints: [join(ROOT, 'docs/examples/browser.js')],
      bundle: true,
      platform: 'browser',
      outfile: space.path('browser.bundle.js'),
    });
    const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-quic'] });
    try {
      const page = await browser.newPage();
      await page.goto(pathToFileURL(space.path('browser.html')).href);
      const shows = (text: string) => page.locator('output', { hasText: text }).waitFor();
      await shows('after row 8: 12 vertices, volume 191/6');
      expect(await page.locator('svg circle').count()).to.equal(12);
      await page.fill('input', '1');
      expect(await page.textContent('output')).to.equal('after row 4: 4 vertices, volume 36');
      expect(await page.locator('svg circle').count()).to.equal(4);
      await page.fill('textarea', '0 1 0\n0 0 1\n1e30 -1 -1\n1e31 -1 -2');
      await shows(`volume 5${'0'.repeat(59)}`);
      await page.fill('textarea', '1 x');
      expect(await page.textContent('output')).to.contain('"x" is not a number');
    } finally {
      await browser.close();
    }
  });
});
