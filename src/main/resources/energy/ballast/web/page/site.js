// The whole site: the figures of the moment, alarms, prices, exchange, the plan's costs and cycle depths.
import {SlotChart} from './slots.js';
import {UNKNOWN, count, dateAndClock, dayAndClock, el, fill, find, flow, number, styled, words} from './text.js';

const ALARMS_SHOWN = 100;
const PLAN_STATES = {optimal: ['good', 'Proved optimal'], feasible: ['warn', 'Not proved optimal'], relaxed: ['warn', 'Relaxed']};

const priceChart = new SlotChart(find('#price-chart'), {
  title: 'Price', unit: 'per kWh', decimals: 4, height: 160,
  series: [
    {label: 'Published', colour: 'price', stepped: true, filled: true},
    {label: 'Estimated', colour: 'sun', stepped: true, filled: true, dashed: true},
  ],
});
const gridChart = new SlotChart(find('#grid-chart'), {
  title: 'Grid exchange', unit: 'kW, import above zero', decimals: 2, height: 215,
  series: [
    {label: 'Measured', colour: 'accent', filled: true},
    {label: 'Planned', colour: 'planned', stepped: true, dashed: true},
  ],
});

export function showTick({tick, currency}, today, homeId) {
  const home = tick.homes.find(({id}) => id === homeId);
  fill(find('#tiles'), home?.price ? tariffTile(home, tick, currency) : priceTile(tick), gridTile(tick), batteryTile(tick), heaterTile(tick), !tick.fleet && costTile(today),
    tick.savings && tick.homes.length > 1 && savingTile(tick, currency));
  find('#alarms').hidden = tick.alarms.length === 0;
  const more = tick.alarms.length - ALARMS_SHOWN;
  const siteFirst = [...tick.alarms].sort((a, b) => (a.home != null) - (b.home != null) || b.since - a.since);
  fill(find('#alarms ul'), siteFirst.slice(0, ALARMS_SHOWN).map(alarm), more > 0 && el('li', {}, `and ${more} more`));
  find('#case').hidden = !tick.plan;
  fill(find('#plan'), tick.plan ? plan(tick.plan) : el('p', {class: 'attention'}, 'There is none. Devices run on their own controls.'));
}

export function showSite(site, tick) {
  find('#price-chart').hidden = site.billed_by_home;
  find('#grid-chart').hidden = tick.fleet;
  priceChart.show(site, site.price, site.estimated_price);
  gridChart.show(site, site.grid_kw, site.planned_grid_kw);
  const partial = tick.meters < tick.homes.length && `Measured now in ${tick.meters} of ${count(tick.homes.length, 'home')}; the plan covers all.`;
  fill(find('#site-note'), site.fault ? el('span', {class: 'attention'}, `The past cannot be shown. ${site.fault}`) : partial);
  fill(find('#depths'), site.fault ? el('p', {class: 'note'}, 'Not available.') : depths(site.depths));
}

function tile(title, figure, unit, note) {
  return el('div', {class: 'card'},
    el('h2', {}, title),
    el('p', {class: 'figure'}, figure, figure !== UNKNOWN && [' ', el('small', {}, unit.trim())]),
    el('p', {class: 'note'}, note));
}

function priceTile({expected}) {
  const note = expected?.estimated ? el('span', {class: 'attention'}, 'Estimated: none was published') : 'Published, before fees';
  return tile('Price now', number(expected?.price, 3), 'per kWh', expected ? note : 'No plan for this step');
}

function tariffTile({id, price}, {homes, expected}, currency) {
  const note = `Export ${price.sell < 0 ? 'costs' : 'earns'} ${number(Math.abs(price.sell), 3)}`;
  return tile(homes.length > 1 ? `Price now for ${id}` : 'Price now', number(price.buy, 3), `${currency ?? ''} per kWh`,
    [note, expected?.estimated && el('span', {class: 'attention'}, ' · estimated')]);
}

function gridTile({grid_kw: gridKw, expected}) {
  const note = gridKw == null ? 'No meter has a reading' : expected && `Plan: ${flow(expected.grid_kw, 'import', 'export', 'no exchange')}`;
  return tile('Grid now', number(gridKw == null ? null : Math.abs(gridKw), 1), gridKw < 0 ? 'kW export' : 'kW import', note);
}

const known = (values) => values.filter((value) => value != null);

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** The mean level and the total power of those devices that have a reading. */
function storeTile(title, devices, unit, describe) {
  const [levels, powers] = [known(devices.map((one) => one.level)), known(devices.map((one) => one.power_kw))];
  const silent = devices.length - levels.length;
  return devices.length > 0 && tile(
    devices.length > 1 ? `${title[1]}, mean` : title[0],
    number(levels.length ? sum(levels) / levels.length : null, 0),
    unit,
    [describe(powers.length ? sum(powers) : null), silent > 0 && el('span', {class: 'attention'}, ` · ${silent} without a reading`)]);
}

const batteryTile = ({homes}) =>
  storeTile(['Battery', 'Batteries'], known(homes.map((home) => home.battery)), '%', (power) => flow(power, 'Charging', 'Discharging'));

const heaterTile = ({homes}) =>
  storeTile(['Hot water', 'Tanks'], known(homes.map((home) => home.heater)), '°C', (power) => flow(power, 'Heating', 'Reporting'));

function costTile(today) {
  if (!today?.hours) return tile('Cost today', UNKNOWN, '', 'Nothing metered yet');
  const unpriced = today.unpriced_kwh > 0 && el('span', {class: 'attention'}, ` · ${number(today.unpriced_kwh, 1, 'kWh')} unpriced`);
  return tile('Cost today', number(today.energy + today.peak + today.ageing, 2), `in ${number(today.hours, 1, 'h')}`,
    [`Energy ${number(today.energy, 2)} · ageing ${number(today.ageing, 2)}`, today.peak > 0 && ` · new peak ${number(today.peak, 2)}`, unpriced]);
}

function savingTile({savings: {month, today}, monitor_only: watching}, currency) {
  return tile(`${watching ? 'Would have saved' : 'Saved'} this month`, number(month.saving, 2), currency ?? '', `Today ${number(today.saving, 2)}`);
}

function alarm({kind, home, device, message, since}) {
  return el('li', {},
    el('b', {}, words(kind)),
    home != null && el('a', {href: `#home=${encodeURIComponent(home)}`}, home, device && `, ${words(device).toLowerCase()}`),
    el('span', {}, message),
    el('small', {}, `since ${dateAndClock(since)}`));
}

function plan(made) {
  const [mood, label] = PLAN_STATES[made.status];
  const costs = [['Energy', made.energy], ['Price risk', made.price_risk], ['Battery ageing', made.ageing], ['Imbalance', made.imbalance]];
  const rows = [...costs.filter(([, cost], index) => index === 0 || cost !== 0), ['Planned cost', made.total]];
  const solved = made.solve_seconds < 1 ? number(Math.ceil(1000 * made.solve_seconds), 0, 'ms') : number(made.solve_seconds, 1, 's');
  const budget = made.budget && `Budgets: price ${number(made.budget.price, 0, 'h')}, net load ${number(made.budget.net_load, 1)}, hot water ${number(made.budget.hot_water, 1)}.`;
  return [
    el('p', {}, el('span', {class: `pill ${mood}`}, label), el('small', {}, ` ${dayAndClock(made.start)} to ${dayAndClock(made.end)}`)),
    el('dl', {}, rows.flatMap(([name, cost]) => [el('dt', {}, name), el('dd', {}, number(cost, 2))])),
    el('p', {class: 'note'}, `Made ${dayAndClock(made.made)} in ${solved}. `, budget),
    made.violations > 0 && el('p', {class: 'note attention'}, `A limit gives way in ${count(made.violations, 'place')}.`),
    made.default_profiles > 0 && el('p', {class: 'note attention'}, `${count(made.default_profiles, 'home')} forecast from a default profile.`),
  ];
}

function depths(tenths) {
  if (tenths.length === 0) return el('p', {class: 'note'}, 'No cycle has been completed yet.');
  const most = Math.max(...tenths.map((tenth) => tenth.cycles));
  const bars = Array.from({length: 10}, (_, index) => {
    const {cycles, cost} = tenths.find(({tenth}) => tenth === index) ?? {cycles: 0, cost: 0};
    const title = `${10 * index} to ${10 * index + 10} % deep: ${count(cycles, 'cycle')}, costing ${number(cost, 2)}`;
    const label = cycles < 1000 ? String(cycles) : `${Math.round(cycles / 1000)}k`;
    return el('div', {title}, cycles > 0 && label, styled(el('i', {}), {height: `${Math.ceil((92 * cycles) / most)}px`}));
  });
  const total = (field) => sum(tenths.map((tenth) => tenth[field]));
  return [
    el('div', {class: 'histogram'}, bars),
    el('div', {class: 'scale'}, ['0 %', '50 %', '100 %'].map((mark) => el('span', {}, mark))),
    el('p', {class: 'note'}, `${count(total('cycles'), 'measured cycle')}; ageing cost ${number(total('cost'), 2)}.`),
  ];
}
