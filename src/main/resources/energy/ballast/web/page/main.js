// Asks the daemon for news, and says so plainly when what the page shows is no longer current.
import {chosenHome, showHome, showHomes} from './homes.js';
import {showSite, showTick} from './site.js';
import {count, dateAndClock, fill, find, useOffsets} from './text.js';

const POLL_MS = 5000;
const SIMULATED_POLL_MS = 1000;
const PATIENCE_MS = 10000;

let status = null;
let site = null;
let chartsOf = null;

async function get(path) {
  const reply = await fetch(`page/${path}`, {signal: AbortSignal.timeout(PATIENCE_MS)});
  if (!reply.ok) throw new Error(`${path}: ${reply.status}`);
  return reply.json();
}

function showState(mood, label, warning) {
  find('#state').className = `pill ${mood}`;
  fill(find('#state'), label);
  fill(find('#banner'), warning);
  find('#banner').hidden = !warning;
  find('main').classList.toggle('old', Boolean(warning));
  document.title = [label, status?.site, 'Ballast'].filter(Boolean).join(' · ');
}

const shownFrom = () => (status?.tick ? ` What you see is from ${dateAndClock(status.tick.time)}.` : '');

function showHeader() {
  fill(find('#site'), status.site);
  fill(find('#zone'), `Times are in ${status.zone}.`);
  fill(find('#clock'), status.tick && dateAndClock(status.tick.time));
  find('#simulated').hidden = !status.simulated;
  find('main').hidden = !status.tick;
  if (status.state === 'starting') showState('warn', 'Starting');
  else if (status.state === 'stalled') showState('bad', 'Stalled', `The daemon answers, but has not dispatched for ${Math.round(status.tick_age_seconds)} s.${shownFrom()}`);
  else if (status.state === 'degraded') showState('bad', count(status.tick.alarms.length, 'alarm'));
  else showState('good', 'Running, no alarms');
}

async function refreshHome() {
  const id = chosenHome();
  const home = await get(`home.json?id=${encodeURIComponent(id)}`);
  // Another home may have been chosen while this one was on its way.
  if (id === chosenHome()) showHome(home);
}

async function refresh() {
  status = await get('status.json');
  useOffsets(status.offsets);
  showHeader();
  const {tick} = status;
  if (!tick) return;
  showHomes(status);
  showTick(status, site?.today, chosenHome());
  // The database changes once a minute, so the charts need not be asked for more often.
  const due = `${Math.floor(tick.time / 60)} ${tick.plan?.made}`;
  if (due !== chartsOf) {
    [site] = await Promise.all([get('site.json'), refreshHome()]);
    showTick(status, site.today, chosenHome());
    showSite(site, tick);
    chartsOf = due;
  }
}

function lost(failure) {
  console.warn(failure);
  chartsOf = null;
  showState('bad', 'No answer', `The daemon does not answer.${shownFrom()} Trying again.`);
}

let timer = null;

async function poll() {
  timer = null;
  if (!document.hidden || !status) await refresh().catch(lost);
  timer = setTimeout(poll, status?.simulated ? SIMULATED_POLL_MS : POLL_MS);
}

document.addEventListener('visibilitychange', () => {
  if (document.hidden) {
    // A tab that wakes hours later must not pass its old figures off as current.
    showState('', 'Paused');
    find('main').classList.add('old');
  } else if (timer != null) {
    clearTimeout(timer);
    poll();
  }
});

addEventListener('hashchange', () => {
  if (!status?.tick) return;
  showHomes();
  showTick(status, site?.today, chosenHome());
  refreshHome().then(() => find('#home').scrollIntoView({behavior: 'smooth'}), lost);
});

poll();
