// What was saved: by period and device, and day by day.
import {el, fill, find, money, styled} from './text.js';

const PERIODS = [['today', 'Today'], ['month', 'This month'], ['year', 'This year']];
const BAR_PIXELS = 56;

let currency = null;

const cell = (value) => el('td', {class: value <= -0.005 ? 'loss' : ''}, money(value, currency));

export function showSavings({savings, metered, shared_bill: shared, fleet}, status) {
  currency = status.currency;
  const watching = status.tick.monitor_only;
  const devices = [['battery', 'Battery'], ['tank', 'Hot water']].filter(([device]) => savings?.year[device] != null);
  const rows = [...(devices.length > 1 ? devices : []), ['saving', watching ? 'Would save' : 'Saved'], ['cost', 'Power bill']];
  fill(find('#savings h2'), watching ? 'What Ballast would have saved' : 'Savings', shared && el('small', {}, ' of all homes together'));
  fill(find('#savings table'), savings && [
    el('thead', {}, el('tr', {}, el('td', {}), PERIODS.map(([, title]) => el('th', {}, title)))),
    el('tbody', {}, rows.map(([field, title]) => el('tr', {class: field}, el('th', {scope: 'row'}, title),
      PERIODS.map(([period]) => (field === 'cost' ? el('td', {}, money(savings[period].cost, currency)) : cell(savings[period][field])))))),
  ]);
  fill(find('#savings .note'),
    !metered ? 'Savings need a meter. ' : watching ? 'Each whole day is replayed the night after, with simulated devices. '
      : 'Compared with the same home without Ballast, with the wear of the battery counted. The last day may still change. ',
    fleet && `This home is in the fleet ${fleet.id}${fleet.following ? '' : ', but plans alone just now'}. `,
    fleet && savings?.fleet != null && `Its requests ${savings.fleet < 0 ? 'cost' : 'earned'} about ${money(Math.abs(savings.fleet), currency)} this month.`);
}

export function showSavingDays({days = []}) {
  const known = days.filter(({saving}) => saving != null);
  if (known.length < 2) return fill(find('#saving-days'));
  const [gain, loss] = [1, -1].map((sign) => Math.max(0, ...known.map(({saving}) => sign * saving)));
  const pixels = (amount) => (BAR_PIXELS * amount) / (gain + loss || 1);
  const bars = days.map(({day, saving}) => styled(el('i', {title: `${day}: ${money(saving, currency)}`, class: saving < 0 ? 'loss' : ''}),
    {height: `${Math.ceil(pixels(Math.abs(saving ?? 0)))}px`, marginTop: `${pixels(gain - Math.max(0, saving ?? 0))}px`}));
  fill(find('#saving-days'), el('h3', {}, 'Day by day ', el('small', {}, `best day ${money(gain, currency)}`)), el('div', {class: 'days', role: 'img', 'aria-label': 'The saving of each of the last 31 days'}, bars),
    el('div', {class: 'scale'}, el('span', {}, `${days.length - 1} days ago`), el('span', {}, 'today')));
}
