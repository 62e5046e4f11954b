// A home's first screen, and its plan as a timeline.
import {showActions} from './actions.js';
import {SlotChart} from './slots.js';
import {showFlows} from './flows.js';
import {showSavings} from './savings.js';
import {clock, count, dayAndClock, el, fill, find, money, number, styled, weekday} from './text.js';

const MODES = {
  grid_charge: ['accent', 'Charge'], sun_charge: ['sun-fill', 'Store sun'], supply: ['battery', 'Use'], sell: ['price', 'Sell'], hold: ['hold', 'Keep'],
  sell_sun: ['hold', 'Sell sun'], rest: ['line', 'Rest'], grid_heat: ['heater', 'Heat'], sun_heat: ['sun-fill', 'Heat'], wait: ['line', 'Wait'],
};
const INKS = {'sun-fill': '#15232b', hold: 'ink', line: 'muted'};
const LANES = [['battery', 'Battery'], ['heater', 'Water']];

const chart = new SlotChart(find('#timeline-chart'), {
  title: 'The plan', unit: '', decimals: 3, height: 210,
  series: [{label: 'You pay', colour: 'price', stepped: true, filled: true}, {label: 'You earn', colour: 'battery', stepped: true}],
});

function look({mode}) {
  const [colour, label] = MODES[mode];
  return {colour, label, ink: INKS[colour] ?? 'card'};
}

export function showHousehold(home, status) {
  const seen = status.tick.homes.find(({id}) => id === home.id);
  const alarms = status.tick.alarms.filter((alarm) => alarm.home == null || alarm.home === home.id).length;
  find('#household').hidden = false;
  fill(find('#back b'), home.id);
  fill(find('#sentence'), `${home.sentences[0]}.`);
  fill(find('#aside'), home.sentences.slice(1).map((sentence) => `${sentence}. `), alarms > 0 && el('span', {class: 'attention'}, `${count(alarms, 'alarm')}: see below.`));
  showFlows(seen, home);
  fill(find('#figures'), figures(home, seen, status));
  showPlan(home, status.currency);
  showActions(home, seen, status);
  showSavings(home, status);
}

const figure = (title, value, note) => el('div', {}, el('h3', {}, title), el('p', {class: 'figure'}, value), el('p', {class: 'note'}, note));

function figures({plan, litres, savings}, seen, {currency, tick}) {
  const saved = savings?.month.saving;
  return [
    figure('Price now', money(plan?.buy[0], currency), plan?.estimated ? 'per kWh, estimated' : 'per kWh'),
    seen.heater && figure('Hot water', number(litres, 0, 'L'), 'left, at 40\u00a0°C'),
    figure(tick.monitor_only ? 'Would save' : saved <= -0.005 ? 'Lost' : 'Saved', money(saved == null || tick.monitor_only ? saved : Math.abs(saved), currency), 'this month'),
  ];
}

function showPlan({plan, now}, currency) {
  find('#timeline-chart').hidden = find('#timeline > .note').hidden = !plan;
  if (!plan) return fill(find('#spans'), el('p', {class: 'attention'}, 'There is no plan yet. The devices run by themselves.'));
  const lanes = LANES.filter(([device]) => plan[device].length > 0);
  chart.unit = `with prices ${currency ? `in ${currency} ` : ''}per kWh`;
  chart.show({...plan, now, lanes: lanes.map(([device, label]) => ({label, spans: plan[device].map((span) => ({...span, ...look(span)}))}))}, plan.buy, plan.sell);
  const from = (second) => (second <= now ? 'Now' : weekday(second) === weekday(now) ? clock(second) : dayAndClock(second));
  fill(find('#spans'), lanes.map(([device, label]) => el('div', {},
    el('h3', {}, label),
    el('ol', {class: 'scroll', tabindex: 0}, plan[device].map((span) => el('li', {},
      el('time', {}, from(span.from)),
      styled(el('i', {title: look(span).label}), {background: `var(--${look(span).colour})`}),
      el('span', {}, span.why)))))));
}
