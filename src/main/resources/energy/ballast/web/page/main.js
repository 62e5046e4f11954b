// Asks the daemon for news, and says so plainly when what the page shows is no longer current.
import {askPassword} from './actions.js';
import {showFleet} from './fleet.js';
import {showHousehold} from './household.js';
import {showSavingDays} from './savings.js';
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
  if (reply.status === 401) {
    showState('warn', 'Locked');
    find('main').hidden = true;
    await askPassword(false);
    return get(path);
  }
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
  fill(find('#zone'), `Release ${status.version}. Times are in ${status.zone}.`);
  fill(find('#clock'), status.tick && dateAndClock(status.tick.time));
  find('#simulated').hidden = !status.simulated;
  find('main').hidden = !status.tick;
  if (status.state === 'starting') showState('warn', 'Starting');
  else if (status.state === 'stalled') showState('bad', 'Stalled', `The daemon answers, but has not dispatched for ${Math.round(status.tick_age_seconds)} s.${shownFrom()}`);
  else if (status.state === 'degraded') showState('bad', count(status.tick.alarms.length, 'alarm'));
  else showState('good', 'Running, no alarms');
}

/** One home's view, or the overview of several, or of a fleet. */
function showView() {
  const {homes, fleet} = status.tick;
  const ofHome = chosenHome() != null && (homes.length === 1 || location.hash.startsWith('#home='));
  if (ofHome !== document.body.classList.contains('household') || !ofHome) find('#details').open = !ofHome;
  document.body.classList.toggle('household', ofHome);
  find('#details summary').hidden = !ofHome;
  find('#back').hidden = homes.length === 1;
  find('#fleet').hidden = !fleet;
  find('#list').hidden = fleet || (ofHome && homes.length > 1);
  find('#cycles').hidden = fleet;
  if (!ofHome) find('#household').hidden = find('#home').hidden = true;
  return ofHome;
}

/** Another home may have been chosen while an answer was on its way. */
async function ofChosenHome(path, show) {
  const id = chosenHome();
  const reply = await get(`${path}?id=${encodeURIComponent(id)}`);
  if (id === chosenHome()) show(reply);
}

async function show() {
  const {tick} = status;
  showHomes(status);
  const ofHome = showView();
  showTick(status, site?.today, chosenHome());
  if (ofHome) await ofChosenHome('household.json', (home) => document.body.classList.contains('household') && showHousehold(home, status));
  // The database changes once a minute, so the charts need not be asked for more often.
  const due = `${Math.floor(tick.time / 60)} ${tick.plan?.made} ${location.hash}`;
  if (due !== chartsOf) {
    [site] = await Promise.all([
      get('site.json'),
      chosenHome() != null && ofChosenHome('home.json', (home) => showHome(home, document.body.classList.contains('household'))),
      ofHome && ofChosenHome('savings.json', showSavingDays),
      tick.fleet && get('fleet.json').then(showFleet),
    ]);
    showTick(status, site.today, chosenHome());
    showSite(site, tick);
    chartsOf = due;
  }
}

async function refresh() {
  status = await get('status.json');
  useOffsets(status.offsets);
  showHeader();
  if (status.tick) await show();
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
  show().then(() => scrollTo(0, 0), lost);
});

poll();
