// An aggregator's bid against its delivery, and its gateways.
import {SlotChart} from './slots.js';
import {count, dayAndClock, el, fill, find, flow, number} from './text.js';

const CONDITIONS = {
  following: ['good', 'Following'], alone: ['', 'Planning alone'], offer_set_aside: ['warn', 'Offer set aside'], refusing: ['bad', 'Refusing'], silent: ['bad', 'Silent'],
};

const chart = new SlotChart(find('#bid-chart'), {
  title: 'Bid and delivery', unit: 'kW, import above zero', decimals: 1, height: 220,
  series: [{label: 'Delivered', colour: 'accent', filled: true}, {label: 'Bid', colour: 'heater', stepped: true, dashed: true}],
});

export function showFleet(fleet) {
  chart.show(fleet, fleet.grid_kw, fleet.bid_kw);
  fill(find('#fleet-counts'),
    el('h2', {}, count(fleet.total, 'gateway')),
    Object.entries(CONDITIONS).map(([name, [mood, label]]) => fleet.conditions[name] > 0 && el('span', {class: `pill ${mood}`}, `${label}: ${fleet.conditions[name]}`)),
    fleet.outdated > 0 && el('span', {class: 'pill warn'}, `On an older release: ${fleet.outdated}`));
  fill(find('#fleet-note'), fleet.conditions.silent > 0 && 'The bid includes the silent gateways, but the delivery does not.');
  const more = fleet.total - fleet.gateways.length;
  fill(find('#fleet tbody'), fleet.gateways.map(row), more > 0 && el('tr', {}, el('td', {colspan: 4}, `and ${more} more`)));
}

function row({id, condition, why, release, outdated, heard, grid_kw: gridKw, stored_kwh: storedKwh, alarms}) {
  const [mood, label] = CONDITIONS[condition];
  return el('tr', {},
    el('th', {scope: 'row'}, id, ' ', alarms > 0 && el('span', {class: 'pill bad'}, count(alarms, 'alarm'))),
    el('td', {}, el('span', {class: `pill ${mood}`}, label), el('small', {}, condition === 'silent' ? `Last heard ${dayAndClock(heard)}` : why)),
    el('td', {'data-label': 'Grid'}, flow(gridKw, 'Importing', 'Exporting', 'No exchange'), storedKwh != null && el('small', {}, `${number(storedKwh, 1, 'kWh')} stored`)),
    el('td', {'data-label': 'Release', class: outdated ? 'attention' : ''}, release ?? 'Unknown', outdated && ', older'));
}
