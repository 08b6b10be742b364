// Runs a script against a page in headless Chromium, and prints what it returns as JSON.
// Usage: node browser.mjs LINK SCRIPT. MODULES holds playwright-core, and CHROMIUM is the browser.
import {readFileSync} from 'node:fs';
import {createRequire} from 'node:module';

const [link, script] = process.argv.slice(2);
const {chromium} = createRequire(`${process.env.MODULES}/`)('playwright-core');
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  timeout: 120_000,
  args: ['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update', '--disable-sync'],
});
try {
  const context = await browser.newContext();
  context.setDefaultTimeout(120_000);
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', error => faults.push(error.message));
  page.on('console', message => message.type() === 'error' && faults.push(message.text()));
  page.on('request', request => new URL(request.url()).origin === new URL(link).origin || faults.push(request.url()));
  const shown = (text, on = page) => on.getByText(text).first().waitFor();
  const drop = async file => page.dispatchEvent('body', 'drop', {
    dataTransfer: await page.evaluateHandle(text => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'plan.json'));
      return transfer;
    }, readFileSync(file, 'utf8')),
  });
  await page.goto(link);
  const run = new (async () => {}).constructor('page', 'link', 'shown', 'drop', script);
  console.log(JSON.stringify({...await run(page, link, shown, drop), faults}));
} finally {
  await browser.close();
}
