// Turns a review into elements. Text from a plan only ever becomes a text node.

const PAGE = 200;
const DECISIONS = {
  both: {
    allow: 'The policy allows this plan, for you and for an agent',
    warn: 'The policy allows this plan with warnings, for you and for an agent',
    approve: 'This plan needs your approval, before you or an agent can apply it',
    deny: 'The policy denies this plan, to you and to an agent',
  },
  person: {
    allow: 'For you: the policy allows it',
    warn: 'For you: the policy allows it, with warnings',
    approve: 'For you: it needs your approval first',
    deny: 'For you: the policy denies it',
  },
  agent: {
    allow: 'For an agent: the policy allows it',
    warn: 'For an agent: the policy allows it, with warnings',
    approve: 'For an agent: it needs your approval first',
    deny: 'For an agent: the policy denies it',
  },
};
const STATES = {
  ready: 'good', approved: 'good', applied: 'good',
  waiting_for_approval: 'warn', running: 'warn', partly_applied: 'warn', other_workspace: 'warn',
};
const TONES = {'+': 'add', '-': 'remove', '!': 'warn', '@': 'hunk'};

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className ?? '';
  made.append(...children.filter(child => child != null && child !== false));
  return made;
}

function shape(tag, attributes, ...children) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...children);
  return made;
}

const chip = (text, tone = text) => element('span', `chip ${tone}`, text);
const count = (number, noun) => `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;

function banner(tone, title, items = [], ...after) {
  return element('div', `banner ${tone}`, element('strong', null, title),
    items.length > 0 && element('ul', null, ...items.map(parts => element('li', null, ...parts))), ...after);
}

const advice = text => text && element('p', null, text);

export const stateChip = ({state}) => chip(state.replaceAll('_', ' '), STATES[state] ?? 'bad');

/** Where the plan stands. `failure` is the whole of the error that the journal has only the start of. */
export function stateBanner({plan_status: {state, headline, details, next, answer, error}, done, failure}) {
  return banner(STATES[state] ?? 'bad', headline,
    [...done, ...details, answer, !failure && error].filter(Boolean).map(text => [text]), advice(next));
}

/** The advice comes before a program's output, which can be pages long. */
export function problem({message, hint}) {
  const [first, ...rest] = message.split('\n');
  return banner('bad', first, [], advice(hint), rest.length > 0 && element('pre', null, rest.join('\n')));
}

export const notice = (tone, text, items = []) => banner(tone, text, items.map(item => [item]));

/** One verdict where a person's and an agent's are the same, and else both. */
export function verdicts({person, agent}) {
  const one = (whose, {decision, findings = [], notes = [], checked = []}) => banner(decision, DECISIONS[whose][decision], [
    ...findings.map(({message, rule, source, action, lifted_by: lifter}) => [message, ' ',
      element('span', 'detail', `(${rule}${source ? `, ${source}` : ''}: ${lifter ? `lifted by ${lifter}` : action})`)]),
    ...notes.map(note => [note])],
    element('p', 'detail', checked.length > 0 ? `${count(checked.length, 'rule')} checked` : 'Only the built-in rules were checked.'));
  const gist = ({findings, checked}) => JSON.stringify([findings, checked]);
  const same = gist(person) === gist(agent);
  return same ? [one('both', person)] : [one('person', person), one('agent', agent)];
}

export function overview({notes, sections}) {
  const permanent = sections.flatMap(section => section.rows.filter(row => row.mark === '!')
    .map(row => [`${section.title}${section.share ? ` ${section.share}` : ''}: ${row.name} `, element('span', 'detail', row.detail?.replace(/(; )?cannot be rolled back$/, ''))]));
  return [
    permanent.length > 0 && banner('warn', `${count(permanent.length, 'step')} cannot be rolled back`, permanent),
    notes.length > 0 && banner('', 'Notes', notes.map(note => [note])),
  ].filter(Boolean);
}

const STEPS = {pending: '', committed: '', pushed: 'good', released: 'good', committing: 'warn', pushing: 'warn', compensating: 'warn', running: 'warn'};
const stage = id => chip(id.replaceAll('_', ' '), STEPS[id] ?? 'bad');

/** A saga's members in the order of their pushes, each with the step that its journal has reached. */
export function members({shares}, saga) {
  const planned = new Map(shares.map(share => [share.name, share]));
  const rows = saga?.members ?? shares.filter(share => share.push);
  if (rows.length === 0) return [];
  const line = ({name, step, note, report, target}, index) => element('tr', null,
    element('td', 'mark count', `${index + 1}`),
    element('td', 'name', name),
    element('td', 'detail', planned.get(name)?.summary ?? target, report && element('div', null, report), note && element('div', 'note', note)),
    element('td', 'detail target', planned.get(name)?.push),
    element('td', 'step', step && stage(step)));
  return [
    element('h2', null, `${count(rows.length, 'member')}, in the order of their pushes `, saga && stage(saga.status)),
    element('div', 'card saga', element('table', null, ...rows.map(line))),
  ];
}

export function pictures({majors, cascade, glance}) {
  const used = new Set(cascade.flatMap(({uses}) => uses));
  const linked = cascade.filter(({name, uses}) => uses.length > 0 || used.has(name));
  return [
    majors.length > 0 && card({title: 'Major updates', rows: majors}, {}),
    ...(linked.length > 0 ? [element('h2', null, 'Release cascade'), element('div', 'card cascade', picture(linked))] : []),
    glance.length > 0 && card({title: 'At a glance', rows: glance}, {}),
  ].filter(Boolean);
}

/** Each package stands to the right of those that it uses. */
function picture(packages) {
  const move = ({from, to, bump}) => `${from} → ${to} ${bump ?? ''}`;
  const [height, gap, down] = [48, 44, 64];
  const byName = new Map(packages.map(each => [each.name, each]));
  const columns = new Map();
  const columnOf = name => {
    if (!columns.has(name)) {
      columns.set(name, 0); // Ends a cycle.
      columns.set(name, Math.max(-1, ...byName.get(name).uses.map(columnOf)) + 1);
    }
    return columns.get(name);
  };
  const widths = [];
  packages.forEach(each => {
    const column = columnOf(each.name);
    widths[column] = Math.max(widths[column] ?? 0, 20 + each.name.length * 7.9, 20 + move(each).length * 7.3);
  });
  const leftOf = column => widths.slice(0, column).reduce((sum, width) => sum + width + gap, 1);
  const filled = [];
  const places = new Map(packages.map(({name}) => {
    const column = columnOf(name);
    filled[column] = (filled[column] ?? 0) + 1;
    return [name, {x: leftOf(column), y: (filled[column] - 1) * down + 1, width: widths[column]}];
  }));
  const bend = (x, from, to) => `C${x + gap / 2} ${from} ${x + gap / 2} ${to} ${x + gap} ${to}`;
  const edges = packages.flatMap(({name, uses}) => uses.map(used => {
    const [from, to] = [places.get(used), places.get(name)];
    const [left, start, end] = [from.x + from.width, from.y + height / 2, to.y + height / 2];
    // An arrow that skips a column runs between two rows, so that it seems to start at no other box.
    const lane = from.y + (height + down) / 2;
    const way = columnOf(name) === columnOf(used) + 1
      ? bend(left, start, end)
      : `${bend(left, start, lane)}H${to.x - gap}${bend(to.x - gap, lane, end)}`;
    return shape('path', {d: `M${left} ${start}${way}m-6 -4l6 4l-6 4`});
  }));
  const boxes = packages.map(({name, from, to, bump}) => shape('g',
    {class: bump ?? '', transform: `translate(${places.get(name).x} ${places.get(name).y})`},
    shape('rect', {width: places.get(name).width, height, rx: 6}),
    shape('text', {x: 10, y: 20}, name),
    shape('text', {x: 10, y: 38, class: 'from'}, move({from, to, bump}))));
  const [wide, high] = [leftOf(widths.length) - gap + 1, Math.max(...filled.filter(Boolean)) * down];
  const svg = shape('svg', {
    role: 'img',
    'aria-label': 'The released packages, each after those that it uses',
    viewBox: `0 0 ${wide} ${high}`,
  }, ...edges, ...boxes);
  // It shrinks to fit while its text can be read, and then scrolls.
  svg.style.width = `clamp(${wide * 0.75}px, 100%, ${wide}px)`;
  return svg;
}

/** A lockfile may have a hundred thousand lines, so they come a page at a time. */
function paged(holder, items, render, noun) {
  const more = element('button', 'more');
  let shown = 0;
  more.onclick = () => {
    const next = items.slice(shown, shown + Math.max(PAGE, shown * 4));
    next.forEach(item => holder.append(render(item)));
    shown += next.length;
    more.textContent = `Show more (${count(items.length - shown, noun)} left)`;
    more.hidden = shown === items.length;
  };
  more.onclick();
  return [holder, more];
}

function fold(className, heading, open, content) {
  const details = element('details', className, element('summary', null, ...heading));
  const fill = () => details.children.length === 1 && details.append(...content());
  details.ontoggle = fill;
  if (open) {
    details.open = true;
    fill();
  }
  return details;
}

/** A link reads as the page that it leads to, such as github.com/vercel/ms. */
function link(address) {
  if (!/^https?:\/\//.test(address) || !URL.canParse(address)) return address;
  const {host, pathname} = new URL(address);
  return Object.assign(element('a', null, host + pathname.replace(/(\.git)?\/?$/, '')), {href: address, title: address, target: '_blank', rel: 'noreferrer'});
}

function row({mark, name, from, to, bump, detail, link: address}) {
  const between = from && to ? (mark === '=' ? ', not ' : ' → ') : '';
  return element('tr', null,
    element('td', `mark ${TONES[mark] ?? ''}`, mark),
    element('td', 'name', name),
    element('td', 'move', element('span', 'from', from, between), to),
    element('td', 'bump', bump && chip(bump)),
    element('td', mark === '!' ? 'detail warn' : 'detail', detail, detail && address && ' · ', address && link(address)));
}

function card({title, share, member, lockfile, action, rows, diff}, {filtered, crowded}) {
  const lines = diff ? diff.replace(/\n$/, '').split('\n') : [];
  const signed = sign => lines.filter(line => line[0] === sign).length;
  const showLines = () => paged(element('pre'), lines, line => element('span', TONES[line[0]], line), 'line');
  const majors = rows.filter(each => each.bump === 'major').length;
  return fold('card', [
    element('span', 'title', !share && member && member !== '.' ? title.slice(member.length + 1) : title),
    rows.length > 0 && element('span', 'count', count(rows.length, lockfile ? 'package' : 'change')),
    majors > 0 && chip(`${majors} major`, 'major'),
    action === 'create' && chip('new file', 'add'),
    action === 'delete' && chip('deleted', 'remove'),
  ], filtered || rows.length <= (lockfile ? 12 : PAGE), () => [
    ...paged(element('table', lockfile ? 'locked' : ''), rows, row, 'row'),
    ...(lines.length === 0 ? [] : [fold('diff', [`Diff: +${signed('+')} −${signed('-')}`],
      !filtered && (rows.length === 0 || !lockfile && !crowded) && lines.length <= 60, showLines)]),
  ]);
}

/** The cards under their members' headings, a link to each heading, and how many changes the filter lets through. */
export function changes({sections, shares}, filter) {
  const matches = text => (text ?? '').toLowerCase().includes(filter.toLowerCase());
  const groups = new Map();
  // Versions, pushes and installs come first, then the members by name, and last what does not change.
  const rank = ({member, rows}) => member ? 1 : rows[0]?.mark === '=' ? 2 : 0;
  // Repositories keep the plan's order.
  const turns = new Map(shares.map(({name}, index) => [name, index]));
  const turn = ({share}) => turns.get(share) ?? shares.length;
  for (const section of sections.toSorted((a, b) => turn(a) - turn(b) || rank(a) - rank(b) || (a.member ?? '').localeCompare(b.member ?? '', 'en', {numeric: true}))) {
    const whole = matches(section.title) || matches(section.share);
    const rows = whole ? section.rows : section.rows.filter(each => matches(each.name) || matches(each.bump));
    if (rows.length > 0 || whole) {
      const owner = section.share ?? section.member;
      const name = owner === '.' ? 'Workspace root' : owner ?? section.title.replace(/^Held back in .*/, 'Held back');
      groups.set(name, [...groups.get(name) ?? [], {...section, rows}]);
    }
  }
  const sizeOf = some => some.reduce((sum, section) => sum + Math.max(1, section.rows.length), 0);
  const how = {filtered: filter !== '', crowded: sections.length > 6};
  const made = [...groups].map(([name, members], index) => {
    const cards = members.map(section => card(section, how));
    const heading = (members.length > 1 || members[0].title !== name) && element('h2', null, name,
      members[0].share && element('span', 'count', ` · ${shares[turn(members[0])].summary}`));
    return {
      section: Object.assign(element('section', null, heading, ...cards), {id: `group-${index}`}),
      link: Object.assign(element('a', null, name, element('span', 'count', sizeOf(members).toLocaleString('en'))), {href: `#group-${index}`}),
    };
  });
  return {
    sections: made.length > 0 ? made.map(each => each.section) : [element('p', 'detail', filter ? 'No change matches the filter.' : 'This plan changes nothing.')],
    links: made.map(each => each.link),
    shown: sizeOf([...groups.values()].flat()),
    total: sizeOf(sections),
  };
}
