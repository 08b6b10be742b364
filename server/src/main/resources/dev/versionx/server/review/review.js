import {changes, members, overview, pictures} from './view.js';

const $ = id => document.getElementById(id);
const state = {review: null, busy: false, approved: false, ended: false, skew: 0};

function say(text, tone = '') {
  $('status').textContent = text;
  $('status').className = tone;
}

/** An answer is lines of JSON: any progress, and then a result or an error. */
async function call(path, body, secret = sessionStorage.session) {
  const response = await fetch(`api/${path}`, {method: 'POST', headers: {authorization: `Bearer ${secret}`}, body})
    .catch(() => Promise.reject(new Error('The command that served this page has ended. Run it again.')));
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = part.value.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop();
    for (const {progress, error, result} of lines.map(line => JSON.parse(line))) {
      if (error) throw new Error([error.message, error.hint].filter(Boolean).join('\n'));
      if (result) return result;
      say(progress);
    }
  }
  throw new Error('The connection ended early. See the terminal for what happened.');
}

async function act(doing, work) {
  if (state.busy || state.ended) return;
  state.busy = true;
  say(doing);
  tick();
  try {
    say(await work() ?? '', 'good');
  } catch (error) {
    say(error.message, 'bad');
  }
  state.busy = false;
  tick();
}

function show({review, now, saga}) {
  state.approved &&= state.review.plan_id === review.plan_id;
  state.review = review;
  state.skew = Date.parse(now) - Date.now();
  document.title = `${review.summary} · Versionx`;
  $('workspace').textContent = [review.workspace, `plan ${review.plan_id.slice(0, 12)}`].filter(Boolean).join(' · ');
  $('summary').textContent = review.summary;
  $('facts').textContent = review.totals.replace('Total: ', '').replaceAll('; ', ' · ');
  $('overview').replaceChildren(...overview(review));
  $('picture').replaceChildren(...pictures(review));
  follow({saga});
  filter();
}

function follow({saga}) {
  const list = () => $('members').querySelector('.saga');
  const top = list()?.scrollTop ?? 0;
  $('members').replaceChildren(...members(state.review, saga));
  list()?.scrollTo(0, top);
}

/** Shows the saga's journal until the work ends, and once more if it fails, since members may have been taken back. */
async function following(work) {
  let ended = false;
  const look = async () => {
    const journal = await call('saga').catch(() => ({}));
    if (journal.saga && !ended) follow(journal);
  };
  const timer = setInterval(look, 500);
  try {
    const result = await work;
    follow(result);
    return result;
  } catch (error) {
    await look();
    throw error;
  } finally {
    ended = true;
    clearInterval(timer);
  }
}

function filter() {
  const {sections, links} = changes(state.review, $('filter').value.trim());
  $('changes').replaceChildren(...sections);
  $('outline').replaceChildren(...links);
}

function length(seconds) {
  const units = [[86400, 'd'], [3600, 'h'], [60, 'm'], [1, 's']];
  const first = Math.min(2, units.findIndex(([size]) => seconds >= size));
  const [[large, largeName], [small, smallName]] = units.slice(first);
  return `${Math.floor(seconds / large)}${largeName} ${Math.floor(seconds % large / small)}${smallName}`;
}

/** The buttons only advise. The server checks everything again. */
function tick() {
  const {review, busy, ended, approved} = state;
  if (!review) return;
  const left = Math.floor((Date.parse(review.expires_at) - Date.now() - state.skew) / 1000);
  const decision = review.policy?.decision ?? 'deny';
  const closed = busy || ended || left <= 0 || decision === 'deny';
  $('time').textContent = ended ? '' : left > 0 ? `${length(left)} left` : 'Expired. Make the plan again.';
  $('time').className = left <= 0 ? 'bad' : left < 60 ? 'warn' : '';
  document.body.classList.toggle('expired', left <= 0 && !ended);
  $('reject').disabled = $('open').disabled = busy || ended;
  $('approve').disabled = closed || approved;
  $('apply').disabled = closed || decision === 'approve';
  $('approve').classList.toggle('next', decision === 'approve');
  $('apply').classList.toggle('next', decision !== 'approve');
}

const load = file => file && act('Reading the file…', async () => show(await call('open', file)));

$('approve').onclick = () => act('Approving…', async () => {
  show(await call('approve', state.review.plan_id));
  state.approved = true;
  return 'Approved. You or an agent can apply it now.';
});
$('apply').onclick = () => act('Applying…', async () => {
  const {status, warnings = []} = await following(call('apply', state.review.plan_id));
  state.ended = true;
  return [`${status === 'applied' ? 'Applied' : 'Already applied'}. You can close this page.`, ...warnings].join('\n');
});
$('reject').onclick = () => act('Rejecting…', async () => {
  await call('reject', state.review.plan_id);
  state.ended = true;
  return 'Rejected. You can close this page.';
});
$('open').onclick = () => $('file').click();
$('file').onchange = () => load($('file').files[0])?.then(() => $('file').value = '');
$('filter').oninput = () => state.review && filter();
$('theme').onclick = () => {
  const root = document.documentElement.dataset;
  const dark = root.theme ? root.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  root.theme = dark ? 'light' : 'dark';
};

for (const type of ['dragover', 'dragleave', 'drop']) {
  addEventListener(type, event => {
    event.preventDefault();
    document.body.classList.toggle('dropping', type === 'dragover');
    if (type === 'drop') load(event.dataTransfer.files[0]);
  });
}

function step(by) {
  const stops = [...document.querySelectorAll('summary')].filter(stop => stop.checkVisibility());
  stops[Math.max(0, stops.indexOf(document.activeElement) + by)]?.focus();
}

// A decision's key only moves to its button, so that a stray letter decides nothing.
const KEYS = {
  j: () => step(1),
  k: () => step(-1),
  '/': () => $('filter').focus(),
  a: () => $('approve').focus(),
  p: () => $('apply').focus(),
  r: () => $('reject').focus(),
  o: () => $('open').click(),
  t: () => $('theme').click(),
};
addEventListener('keydown', event => {
  if (event.target === $('filter')) {
    if (event.key === 'Escape' || event.key === 'Enter') $('filter').blur();
  } else if (Object.hasOwn(KEYS, event.key) && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    KEYS[event.key]();
  }
});

setInterval(tick, 1000);
// A cookie would also go to every other port of this machine. Session storage belongs to one port and one tab.
await act('', async () => {
  const link = new URLSearchParams(location.hash.slice(1)).get('link');
  history.replaceState(null, '', location.pathname);
  if (link) sessionStorage.session = (await call('session', '', link)).session;
  show(await call('review'));
});
if (!state.review) $('summary').textContent = 'No plan to show';
