// Shows what the server says of the plan, and passes on the person's acts. It decides nothing about the plan's state.
import {changes, members, notice, overview, pictures, problem, stateBanner, stateChip, verdicts} from './view.js';

const $ = id => document.getElementById(id);
const RUNS = {apply: 'Apply', resume: 'Resume', compensate: 'Compensate'};
const ENDS = {applied: 'Applied', already_applied: 'Already applied', declined: 'Rejected'};
const BEGUN = ['running', 'partly_applied', 'applied', 'compensated'];
const GONE = {
  message: 'The command that served this page has ended.',
  hint: 'See its terminal for what happened. What is shown here may be out of date.',
};

const page = {
  review: null,
  live: null, // The server's latest answer about the plan's status.
  doing: null, // What the page is waiting for.
  refusal: null, // Why the last act was not done.
  offline: false,
  turn: 0, // Rises when an act begins or ends, so that an older answer is dropped.
  skew: 0,
};

/** An answer is lines of JSON: any progress, and then a result or an error, which is thrown as it is. */
async function call(path, body, secret = sessionStorage.session) {
  const gone = () => Promise.reject(GONE);
  const response = await fetch(`api/${path}`, {method: 'POST', headers: {authorization: `Bearer ${secret}`}, body}).catch(gone);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const read = () => reader.read().catch(gone);
  let rest = '';
  for (let part = await read(); !part.done; part = await read()) {
    const lines = part.value.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop();
    for (const {error, result} of lines.map(line => JSON.parse(line))) {
      if (error) throw error;
      if (result) return result;
    }
  }
  throw GONE;
}

async function act(doing, path, body = page.review.plan_id) {
  if (page.doing || page.live?.ended) return;
  Object.assign(page, {doing, refusal: null, turn: page.turn + 1});
  draw();
  let refusal = null;
  const answer = await call(path, body).catch(error => {
    refusal = error;
    return call('status').catch(() => null);
  });
  Object.assign(page, {doing: null, offline: !answer, turn: page.turn + 1});
  if (answer) take(answer);
  page.refusal = refusal;
  draw();
  $('live').scrollIntoView({block: 'start'});
}

/** Follows the plan, whoever changes it. A slow check is made less often, and a hidden tab makes none but of a run. */
async function follow() {
  while (!page.live.ended) {
    const [turn, began] = [page.turn, Date.now()];
    const running = () => page.doing || page.live.plan_status.state === 'running';
    try {
      if (running() || !document.hidden) {
        let answer = await call('status');
        // A plan that did not fit had no diffs to show.
        if (answer.plan_id !== page.review.plan_id || page.review.obstacle && answer.plan_status.verdicts && !page.live.plan_status.verdicts) {
          answer = await call('review');
        }
        if (turn === page.turn) take(answer);
      }
    } catch (error) {
      Object.assign(page, error === GONE ? {offline: true} : {refusal: error});
    }
    draw();
    await new Promise(wake => setTimeout(wake, running() ? 400 : Math.max(1000, 2 * (Date.now() - began))));
  }
}

function take({review, ...live}) {
  if (live.plan_status.state !== page.live?.plan_status.state) page.refusal = null;
  Object.assign(page, {live, offline: false, skew: Date.parse(live.now) - Date.now()});
  if (review) show(review);
  if (live.ended) call('shown').catch(() => {});
}

function show(review) {
  if (review.plan_id !== page.review?.plan_id) $('filter').value = '';
  page.review = review;
  document.title = `${review.summary} · Versionx`;
  $('workspace').textContent = [review.workspace, `plan ${review.plan_id.slice(0, 12)}`].filter(Boolean).join(' · ');
  $('summary').textContent = review.summary;
  $('facts').textContent = review.totals.replace('Total: ', '').replaceAll('; ', ' · ');
  $('overview').replaceChildren(...overview(review));
  $('picture').replaceChildren(...pictures(review));
  filter();
}

/** Leaves what has not changed alone, so that a selection and a scroll position last, and nothing is read aloud twice. */
function fill(id, elements) {
  const old = [...$(id).children];
  if (old.length !== elements.length || old.some((each, index) => !each.isEqualNode(elements[index]))) {
    const top = $(id).querySelector('.saga')?.scrollTop;
    $(id).replaceChildren(...elements);
    $(id).querySelector('.saga')?.scrollTo(0, top ?? 0);
  }
}

/** What the page has to say of its own acts: its tone, and its banner. */
function message() {
  const {live, doing, refusal, offline} = page;
  if (live?.ended) return ['good', notice('good', `${ENDS[live.status]}. You can close this page.`, live.warnings)];
  if (offline) return ['bad', problem(GONE)];
  if (live?.doing ?? doing) return ['', notice('', live?.doing ?? doing)];
  return refusal ?? live?.failure ? ['bad', problem(refusal ?? live.failure)] : [''];
}

/** The buttons only advise. The server checks everything again. */
function draw() {
  const {review, live, doing, offline} = page;
  const [tone, ...said] = message();
  $('status').className = tone;
  fill('status', said);
  if (!live) return;
  const status = live.plan_status;
  fill('state', [stateBanner(live)]);
  fill('stage', [stateChip(status)]);
  fill('verdicts', status.verdicts ? verdicts(status.verdicts) : []);
  fill('members', members(review, live.saga));
  document.body.classList.toggle('offline', offline && !live.ended);

  const idle = !doing && !offline && !live.ended;
  const offered = action => idle && status.actions.includes(action);
  const run = Object.keys(RUNS).find(action => status.actions.includes(action));
  $('open').disabled = !idle || Boolean(live.doing);
  $('reject').disabled = !offered('reject') && !(idle && status.state === 'rejected');
  $('approve').disabled = !offered('approve');
  $('approve').classList.toggle('next', !run);
  $('apply').disabled = !offered(run);
  $('apply').textContent = RUNS[run ?? (status.state === 'partly_applied' ? 'resume' : 'apply')];
  $('finish').hidden = !(idle && status.state === 'applied');
  countDown();
}

function countDown() {
  if (!page.live) return;
  const left = Math.floor((Date.parse(page.review.expires_at) - Date.now() - page.skew) / 1000);
  const counts = left > 0 && !page.live.ended && !BEGUN.includes(page.live.plan_status.state);
  $('time').textContent = counts ? `${length(left)} left` : '';
  $('time').className = left < 60 ? 'warn' : '';
}

function length(seconds) {
  const units = [[86400, 'd'], [3600, 'h'], [60, 'm'], [1, 's']];
  const first = Math.min(2, units.findIndex(([size]) => seconds >= size));
  const [[large, largeName], [small, smallName]] = units.slice(first);
  return `${Math.floor(seconds / large)}${largeName} ${Math.floor(seconds % large / small)}${smallName}`;
}

function filter() {
  const text = $('filter').value.trim();
  const {sections, links, shown, total} = changes(page.review, text);
  $('changes').replaceChildren(...sections);
  $('outline').replaceChildren(...links);
  $('filtered').textContent = text ? `The filter shows ${shown} of ${total}. The buttons act on the whole plan.` : '';
}

function clearFilter() {
  if (!page.review || $('filter').value === '') return;
  $('filter').value = '';
  filter();
}

const load = file => file && act('Reading the file…', 'open', file);

$('approve').onclick = () => act('Approving…', 'approve');
$('apply').onclick = () => act('Applying…', 'apply');
$('reject').onclick = () => act('Rejecting…', 'reject');
$('finish').onclick = () => act('Finishing…', 'finish');
$('open').onclick = () => $('file').click();
$('file').onchange = () => load($('file').files[0])?.then(() => $('file').value = '');
$('filter').oninput = () => page.review && filter();

// Each review has a port of its own, and only a cookie is shared between ports.
const root = document.documentElement.dataset;
const chosen = document.cookie.match(/\bversionx-theme=(light|dark)/);
if (chosen) root.theme = chosen[1];
$('theme').onclick = () => {
  const dark = root.theme ? root.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  root.theme = dark ? 'light' : 'dark';
  document.cookie = `versionx-theme=${root.theme}; max-age=31536000; samesite=strict`;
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
    if (event.key === 'Escape') clearFilter();
    if (event.key === 'Escape' || event.key === 'Enter') $('filter').blur();
  } else if (event.key === 'Escape') {
    clearFilter();
  } else if (Object.hasOwn(KEYS, event.key) && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    KEYS[event.key]();
  }
});

setInterval(countDown, 1000);
try {
  // A cookie would also go to every other port of this machine. Session storage belongs to one port and one tab.
  const link = new URLSearchParams(location.hash.slice(1)).get('link');
  history.replaceState(null, '', location.pathname);
  if (link) sessionStorage.session = (await call('session', '', link)).session;
  take(await call('review'));
} catch (error) {
  page.refusal = error;
  $('summary').textContent = 'No plan to show';
}
draw();
if (page.live) follow();
