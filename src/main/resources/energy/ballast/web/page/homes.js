// The list of homes, a page at a time, and the chosen home's charts and steps.
import {SlotChart} from './slots.js';
import {count, dayAndClock, el, fill, find, flow, kw, number, repeatedHour, styled} from './text.js';

const PAGE = 10;
const ROUTINE = new Set(['plan', 'balancing', 'battery_band', 'tank_maximum', 'minimum_switch_time', 'device_rating', 'monitor_only',
  'self_consumption', 'cheap_import', 'dear_export', 'keeping_energy', 'keeping_room', 'peak_charge', 'contract', 'full_charge', 'export_limit', 'negative_price', 'unlimited',
  'heat_pays', 'heat_can_wait', 'away', 'homecoming']);
const MODES = {
  release: 'self-consumption', hold: 'charge only', no_charge: 'discharge only', freeze: 'frozen', charge: 'fixed power', discharge: 'fixed power',
  charge_at_least: 'minimum power', discharge_at_least: 'minimum power',
};
const DEVICES = {
  battery: {name: 'Battery', unit: '%', empty: 0, full: 100, flow: (power) => flow(power, 'Charging', 'Discharging')},
  heater: {name: 'Heater', unit: '°C', empty: 20, full: 80, flow: (power) => flow(power, 'Heating', 'Reporting')},
};

const deviceCharts = {
  battery: chartsOf('battery', 'State of charge', 'Battery power', () => [-3, 103]),
  heater: chartsOf('heater', 'Tank temperature', 'Heater power', (least, most) => [Math.floor(least - 2), Math.ceil(most + 2)]),
};
const meterChart = new SlotChart(find('#meter'), {
  title: 'Meter', unit: 'kW', decimals: 2, height: 150,
  series: [{label: 'Grid', colour: 'accent'}, {label: 'PV', colour: 'sun', filled: true}, {label: 'Load', colour: 'price'}],
});
const tariffChart = new SlotChart(find('#tariff-chart'), {
  title: 'Price', unit: 'per kWh', decimals: 4, height: 160,
  series: [{label: 'Buy', colour: 'price', stepped: true, filled: true}, {label: 'Sell', colour: 'battery', stepped: true}],
});

let status = null;
let page = 0;
let turnedFor = '';
let scrolledByHandFor = null;

function chartsOf(device, levelTitle, powerTitle, range) {
  const planned = {colour: 'planned', dashed: true};
  return {
    level: new SlotChart(find(`#${device} .level`), {
      title: levelTitle, unit: DEVICES[device].unit, decimals: 1, height: 160, range,
      series: [{label: 'Measured', colour: device}, {label: 'Planned', ...planned}],
    }),
    power: new SlotChart(find(`#${device} .power`), {
      title: powerTitle, unit: 'kW', decimals: 2, height: 120,
      series: [{label: 'Measured', colour: device, stepped: true, filled: true}, {label: 'Set or planned', stepped: true, ...planned}],
    }),
  };
}

/** The home that the address names, or else the first with a device. */
export function chosenHome() {
  const {homes} = status.tick;
  const named = new URLSearchParams(location.hash.slice(1)).get('home');
  return (homes.find(({id}) => id === named) ?? homes.find((home) => home.battery || home.heater) ?? homes[0])?.id;
}

export function showHomes(latest = status) {
  status = latest;
  const alarms = new Map();
  status.tick.alarms.forEach(({home}) => alarms.set(home, (alarms.get(home) ?? 0) + 1));
  const wanted = find('#filter').value.trim().toLowerCase();
  const homes = status.tick.homes
    .filter((home) => [home.id, explain(home.battery?.reason), explain(home.heater?.reason)].some((text) => text?.toLowerCase().includes(wanted)))
    .sort((a, b) => alarms.has(b.id) - alarms.has(a.id));
  const chosen = chosenHome();
  if (turnedFor !== location.hash) {
    turnedFor = location.hash;
    if (location.hash.length > 1) page = Math.floor(homes.findIndex(({id}) => id === chosen) / PAGE);
  }
  page = Math.max(0, Math.min(page, Math.ceil(homes.length / PAGE) - 1));
  const shown = homes.slice(page * PAGE, (page + 1) * PAGE);
  fill(find('#homes tbody'), shown.map((home) => homeRow(home, alarms.get(home.id), home.id === chosen && location.hash.length > 1)));
  fill(find('#range'), shown.length ? `${page * PAGE + 1}–${page * PAGE + shown.length} of ${homes.length}` : 'No home matches');
  find('#previous').disabled = page === 0;
  find('#next').disabled = (page + 1) * PAGE >= homes.length;
  find('#filter').hidden = find('.pager').hidden = status.tick.homes.length <= PAGE;
}

const explain = (code) => status.reasons[code] ?? code;

const reason = (code, suffix) => el('small', {class: ROUTINE.has(code) ? '' : 'attention'}, explain(code), suffix);

function homeRow(home, alarms, chosen) {
  return el('tr', {class: chosen ? 'chosen' : ''},
    el('th', {scope: 'row'},
      el('a', {href: `#home=${encodeURIComponent(home.id)}`}, home.id), ' ',
      alarms && el('span', {class: 'pill bad'}, count(alarms, 'alarm'))),
    Object.keys(DEVICES).map((device) => deviceCell(device, home[device])),
    meterCell(home));
}

function deviceCell(device, reading) {
  if (!reading) return el('td', {});
  const {name, unit, empty, full, flow: describe} = DEVICES[device];
  const share = Math.round((100 * ((reading.level ?? empty) - empty)) / (full - empty));
  return el('td', {class: device, 'data-label': name},
    el('div', {class: 'reading'},
      el('b', {}, number(reading.level, 0, unit)),
      el('span', {class: 'gauge'}, styled(el('i', {}), {width: `${Math.max(0, share)}%`})),
      describe(reading.power_kw)),
    reason(reading.reason, reading.mode && ` (${MODES[reading.mode] ?? reading.mode})`));
}

function meterCell({meter, pv}) {
  return !meter && !pv ? el('td', {}) : el('td', {'data-label': 'Meter'},
    meter && flow(meter.grid_kw, 'Importing', 'Exporting', 'No exchange'),
    el('small', {}, `PV ${kw(meter?.pv_kw ?? pv?.power_kw)} · load ${kw(meter?.load_kw)}`),
    pv?.limit_kw != null && reason(pv.reason, ` (PV at most ${kw(pv.limit_kw)})`));
}

export function showHome(home, visible) {
  find('#home').hidden = !visible;
  fill(find('#home-name'), home.id);
  const devices = Object.keys(DEVICES).filter((device) => home[device]);
  Object.keys(DEVICES).forEach((device) => (find(`#${device}`).hidden = !home[device]));
  for (const device of devices) {
    deviceCharts[device].level.show(home, home[device].level, home[device].planned_level);
    deviceCharts[device].power.show(home, home[device].power_kw, home[device].planned_kw);
  }
  find('#tariff-chart').hidden = !home.tariff;
  if (home.tariff) {
    tariffChart.unit = [status.currency, 'per kWh', status.tick.homes.length > 1 && `for ${home.id}`].filter(Boolean).join(' ');
    tariffChart.show(home, home.tariff.buy, home.tariff.sell);
  }
  find('#meter').hidden = !home.meter;
  if (home.meter) meterChart.show(home, home.meter.grid_kw, home.meter.pv_kw, home.meter.load_kw);
  showSteps(home, devices);
}

function showSteps(home, devices) {
  const own = home.step_tariff;
  const price = (step, index) => (own ? `${number(own.buy[index], 4)} · ${number(own.sell[index], 4)}` : number(step.price, 4));
  const titles = ['From', home.tariff ? 'Buy · sell per kWh' : 'Price per kWh', ...devices.map((device) => DEVICES[device].name), 'Plan'];
  fill(find('#steps thead'), el('tr', {}, titles.map((title) => el('th', {}, title))));
  fill(find('#steps tbody'), home.steps.map((step, index) => {
    const over = step.time + home.step_seconds <= home.now;
    return el('tr', {class: step.time <= home.now && !over ? 'chosen' : ''},
      el('th', {scope: 'row'}, dayAndClock(step.time), ' ', el('small', {}, repeatedHour(step.time))),
      el('td', {}, price(step, index), step.estimated && el('span', {class: 'attention'}, ' estimated')),
      devices.map((device) => stepCell(DEVICES[device], home[device].steps[index], over)),
      el('td', {}, step.plan != null && el('a', {href: `case.json?time=${step.plan}`, download: ''}, 'case')));
  }));
  if (scrolledByHandFor !== home.id) {
    find('#steps').scrollTop = find('#steps .chosen').offsetTop - find('#steps').clientHeight / 2;
  }
}

function stepCell({name, flow: describe}, step, over) {
  const cell = (...children) => el('td', {'data-label': name}, ...children);
  if (step.reasons.length > 0) {
    const share = (part) => step.reasons.length > 1 && ` (${Math.round(100 * part)} %)`;
    return cell(describe(step.power_kw), step.reasons.map(({code, share: part}) => reason(code, share(part))));
  }
  if (over || step.planned_kw == null) return cell(el('small', {}, over ? 'Not recorded' : 'Not planned yet'));
  return cell(describe(step.planned_kw), el('small', {}, 'Planned'));
}

function turnTo(wanted) {
  page = wanted;
  showHomes();
}

// The steps follow the present until someone takes hold of them.
for (const event of ['wheel', 'pointerdown', 'keydown']) {
  find('#steps').addEventListener(event, () => (scrolledByHandFor = chosenHome()), {passive: true});
}
find('#filter').addEventListener('input', () => turnTo(0));
find('#previous').addEventListener('click', () => turnTo(page - 1));
find('#next').addEventListener('click', () => turnTo(page + 1));
find('#homes tbody').addEventListener('click', ({target}) => {
  const link = target.closest('tr').querySelector('a');
  if (target !== link) link.click();
});
