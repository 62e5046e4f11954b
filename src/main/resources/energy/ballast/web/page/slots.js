// A titled chart over the slots of a reply from the daemon. All share one cursor.
import {Chart} from './chart.js';
import {el, fill, offsetAt} from './text.js';

export class SlotChart {
  /** Each of the `series` has a label and a colour, and may be dashed, stepped or filled. */
  constructor(parent, {title, unit, series, ...options}) {
    const [legend, area] = [el('div', {class: 'legend'}), el('div', {role: 'img', 'aria-label': `Chart: ${title}`})];
    Object.assign(this, {unit, series, heading: el('small', {})});
    parent.append(el('div', {class: 'chart-head'}, el('h3', {}, `${title} `, this.heading), legend), area);
    this.chart = new Chart(legend, area, {...options, offsetAt, sync: 'time'});
  }

  /** Draws one row of values for each series. */
  show({start, slots, slot_seconds: seconds, now, lanes}, ...rows) {
    const x = Array.from({length: slots + 1}, (_, slot) => start + slot * seconds);
    fill(this.heading, this.unit);
    this.chart.show({now, lanes, layers: this.series.map((one, index) => ({...one, kind: one.stepped ? 'steps' : 'line', x, ys: [rows[index]]}))});
  }
}
