// Time charts with a shared cursor, a mark at the present, and a key that reads out the values under the cursor.
import {clock, dayAndClock, el, fill, number, styled, wall, weekday} from './text.js';

const HOUR = 3600;
const LANE = 22;
const FONT = `11px ${getComputedStyle(document.body).fontFamily}`;

const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

/** The colour with an opacity given as two hexadecimal digits. */
const faint = (name, opacity) => colour(name) + opacity;

function hourMarks(plot, axis, from, to) {
  const room = plot.bbox.width / uPlot.pxRatio / 44;
  const every = HOUR * ([1, 2, 3, 6, 12].find((hours) => (to - from) / HOUR / hours <= room) ?? 24);
  const marks = [];
  for (let second = Math.ceil(from / 900) * 900; second <= to; second += 900) {
    if (wall(second) % every === 0) marks.push(second);
  }
  return marks;
}

export class Chart {
  /**
   * @param series each has a label and a colour, and may be dashed, stepped or filled
   * @param lanes how many rows of coloured spans it has room for above the plot
   * @param range gives the axis's ends from the least and the greatest value
   */
  constructor(parent, {title, unit, decimals, height, series, range = withZero, lanes = 0}) {
    this.lanes = Array(lanes).fill(null);
    this.series = series;
    this.decimals = decimals;
    this.keys = series.map(() => el('span', {class: 'key'}));
    this.heading = el('small', {}, unit);
    this.unit = unit;
    const area = el('div', {role: 'img', 'aria-label': `Chart: ${title}, ${unit}`});
    parent.append(el('div', {class: 'chart-head'}, el('h3', {}, `${title} `, this.heading), this.keys), area);
    this.plot = new uPlot(this.#options(height, range), [[], ...series.map(() => [])], area);
    new ResizeObserver(() => area.clientWidth > 0 && this.plot.setSize({width: area.clientWidth, height})).observe(area);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.plot.redraw(false, true));
  }

  /** Draws one row of values for each series, over the slots of a reply from the daemon. */
  show(reply, ...rows) {
    this.now = reply.now;
    const times = Array.from({length: reply.slots + 1}, (_, slot) => reply.start + slot * reply.slot_seconds);
    this.plot.setData([times, ...rows.map((row, index) => (this.series[index].stepped ? closed(row) : [...row, null]))]);
    rows.forEach((row, index) => (this.keys[index].hidden = row.every((value) => value == null)));
    this.rows = rows;
    this.#readOut(this.plot.cursor.idx);
  }

  #options(height, range) {
    const axis = {stroke: () => colour('muted'), font: FONT, ticks: {show: false}, grid: {stroke: () => colour('line'), width: 1}};
    return {
      width: 300,
      height,
      padding: [14 + LANE * this.lanes.length, 19, 0, 0],
      legend: {show: false},
      cursor: {y: false, drag: {x: false, y: false}, points: {show: false}, sync: {key: 'time'}},
      scales: {x: {time: false}, y: {range: (plot, least, most) => range(least ?? 0, most ?? 1)}},
      axes: [
        {...axis, size: 24, gap: 4, splits: hourMarks, values: (plot, marks) => marks.map((at) => (wall(at) % 86400 ? clock(at) : weekday(at)))},
        {...axis, size: 44, space: 24, values: (plot, marks, index, space, step) => marks.map((mark) => number(mark, decimalsOf(step)))},
      ],
      series: [{}, ...this.series.map(line)],
      hooks: {draw: [() => this.#drawLanes(), () => this.#markNow()], setCursor: [(plot) => this.#readOut(plot.cursor.idx)]},
    };
  }

  #readOut(slot) {
    const pointed = slot != null && this.rows && slot < this.rows[0].length;
    fill(this.heading, pointed ? `${this.unit}, ${dayAndClock(this.plot.data[0][slot])}` : this.unit);
    this.series.forEach((one, index) => {
      const sample = styled(el('i', {class: one.dashed ? 'dashed' : ''}), {color: `var(--${one.colour})`});
      fill(this.keys[index], sample, one.label, pointed && el('b', {}, ` ${number(this.rows[index][slot], this.decimals)}`));
    });
  }

  /** A lane is null, or has a label and spans with `from`, `to` and `colour`. */
  #drawLanes() {
    const {ctx, bbox} = this.plot;
    const ratio = uPlot.pxRatio;
    ctx.save();
    ctx.font = FONT.replace('11', 11 * ratio);
    ctx.textAlign = 'left';
    ctx.textBaseline = 'middle';
    this.lanes.filter(Boolean).forEach(({label, spans}, row) => {
      const top = LANE * row * ratio;
      ctx.fillStyle = colour('muted');
      ctx.fillText(label, 0, top + 9 * ratio, bbox.left - 2 * ratio);
      for (const span of spans) {
        const [left, right] = [span.from, span.to].map((second) => this.plot.valToPos(second, 'x', true));
        ctx.fillStyle = colour(span.colour);
        ctx.fillRect(left, top, Math.max(ratio, right - left - ratio), (LANE - 4) * ratio);
      }
    });
    ctx.restore();
  }

  #markNow() {
    const {ctx, bbox} = this.plot;
    const x = Math.round(this.plot.valToPos(this.now, 'x', true));
    ctx.save();
    ctx.fillStyle = faint('muted', '12');
    if (this.lanes.length === 0) ctx.fillRect(x, bbox.top, bbox.left + bbox.width - x, bbox.height);
    ctx.fillStyle = colour('ink');
    ctx.fillRect(x, bbox.top, uPlot.pxRatio, bbox.height);
    ctx.font = FONT.replace('11', 10 * uPlot.pxRatio);
    ctx.textAlign = 'center';
    ctx.textBaseline = 'bottom';
    ctx.fillText('now', x, bbox.top - uPlot.pxRatio);
    ctx.restore();
  }
}

function line({colour: name, dashed, stepped, filled}) {
  return {
    stroke: () => colour(name),
    fill: filled ? () => faint(name, dashed ? '10' : '26') : undefined,
    fillTo: 0,
    width: dashed ? 1.25 : 1.5,
    dash: dashed ? [4 * uPlot.pxRatio, 3 * uPlot.pxRatio] : undefined,
    paths: stepped ? uPlot.paths.stepped({align: 1}) : undefined,
    points: {show: false},
  };
}

/** Repeats the last value before each gap, so that its step is drawn to its end. */
const closed = (row) => [...row, null].map((value, slot) => value ?? row[slot - 1] ?? null);

const decimalsOf = (step) => (String(Number(step.toFixed(6))).split('.')[1] ?? '').length;

function withZero(least, most) {
  const [low, high] = [Math.min(0, least), Math.max(0, most)];
  const margin = (high - low || 1) * 0.08;
  return [low < 0 ? low - margin : 0, high + margin];
}
