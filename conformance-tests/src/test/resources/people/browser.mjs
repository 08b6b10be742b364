// Runs scripts against a page in one headless Chromium. MODULES holds playwright-core, and CHROMIUM is the browser.
// Each line of input is {link, script}, and gets one line: {value, faults}. A link opens a tab that shares nothing with the last.
import {readFileSync} from 'node:fs';
import {createRequire} from 'node:module';
import {createInterface} from 'node:readline';

const {chromium} = createRequire(`${process.env.MODULES}/`)('playwright-core');
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  timeout: 120_000,
  args: ['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update', '--disable-sync',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
});
let page, link, faults;

async function open(address) {
  await page?.context().close();
  const context = await browser.newContext();
  context.setDefaultTimeout(120_000);
  [page, link, faults] = [await context.newPage(), address, []];
  page.on('pageerror', error => faults.push(error.message));
  page.on('console', message => message.type() === 'error' && faults.push(message.text()));
  page.on('request', request => new URL(request.url()).origin === new URL(link).origin || faults.push(request.url()));
  await page.goto(link);
}

const shown = (text, on = page) => on.getByText(text).first().waitFor();
const drop = async file => page.dispatchEvent('body', 'drop', {
  dataTransfer: await page.evaluateHandle(text => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'plan.json'));
    return transfer;
  }, readFileSync(file, 'utf8')),
});

try {
  for await (const line of createInterface({input: process.stdin})) {
    const request = JSON.parse(line);
    try {
      if (request.link) await open(request.link);
      const run = new (async () => {}).constructor('page', 'link', 'shown', 'drop', request.script);
      console.log(JSON.stringify({value: await run(page, link, shown, drop), faults}));
    } catch (error) {
      console.log(JSON.stringify({faults: [...faults, error.message, await page.innerText('body').catch(String)]}));
    }
  }
} finally {
  await browser.close();
}
