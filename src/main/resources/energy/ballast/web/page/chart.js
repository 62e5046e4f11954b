// The one chart kit, for the page and for reports, which embed this file and so need it to import nothing.
// uPlot lays out the scales and axes. The marks are drawn here, because each layer has positions of its own,
// where uPlot's series must all share one row of them.

const STEPPED = ['steps', 'fan', 'histogram'];
const KEYS = {fan: 'area light', histogram: 'area light', bars: 'area', points: 'point'};
const HOUR = 3600;
const DAY = 24 * HOUR;
const MONTH = 30 * DAY;
const TIME_SPACINGS = [[HOUR, 1, 2, 3, 6, 12], [DAY, 1, 2, 7, 14], [MONTH, 1, 2, 3, 6, 12, 24, 60]].flatMap(([unit, ...counts]) => counts.map((n) => n * unit));
const SPACINGS = Array.from({length: 25}, (_, power) => [1, 2, 5].map((digit) => Number(`${digit}e${power - 12}`))).flat();
const FEW_POINTS = 40;
const LANE = 22;

const style = () => getComputedStyle(document.body);
const font = (ratio = 1) => `${12 * ratio}px ${style().fontFamily}`;

/** A colour is "#rrggbb", or the name of one in the style sheet, which may change with the theme. */
const paint = (colour) => (colour.startsWith('#') ? colour : style().getPropertyValue(`--${colour}`).trim());

const number = (value, decimals) => (decimals == null ? String(Number(value.toPrecision(5))) : value.toFixed(decimals)).replace(/^-(?=[0.]*$)/, '').replace('-', '\u2212');

function add(parent, tag, className, text = '') {
  return parent.appendChild(Object.assign(document.createElement(tag), {className, textContent: text}));
}

export class Chart {
  #chart = {layers: []};
  #ranges = {x: [0, 1], y: [0, 1]};

  /**
   * What is given here stays; `show` gives the rest.
   * @param height in pixels; without it the chart keeps its proportions
   * @param offsetAt makes the positions seconds since the epoch, and gives the clock's offset from UTC at each
   * @param range gives the vertical axis's ends from the least and the greatest value
   * @param sync names a group of charts that share their cursor
   */
  constructor(legend, area, {xLabel, yLabel, categories, offsetAt, height, range, decimals, sync}) {
    Object.assign(this, {legend, categories, offsetAt, range, decimals});
    const size = () => ({width: area.clientWidth || 300, height: height ?? Math.max(240, Math.round(0.4 * area.clientWidth))});
    this.plot = new uPlot({
      ...size(),
      padding: [() => 16 + LANE * (this.#chart.lanes?.length ?? 0), 24, 0, 0],
      scales: {x: {time: false, range: () => this.#ranges.x}, y: {range: () => this.#ranges.y}},
      axes: [axis(xLabel, this.#xAxis()), axis(yLabel, {size: 52, space: 20})],
      series: [{}, {paths: () => null, points: {show: false}}],
      legend: {show: false},
      cursor: {y: false, points: {show: false}, drag: {x: false}, sync: {key: sync}},
      hooks: {draw: [() => this.#draw()], setCursor: [() => this.#readOut()]},
    }, [[], []], area);
    this.readout = Object.assign(add(this.plot.over, 'div', 'readout'), {hidden: true});
    new ResizeObserver(() => area.clientWidth > 0 && this.plot.setSize(size())).observe(area);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.plot.redraw(false, true));
  }

  /**
   * A layer has a `kind`, `label`, `colour`, positions `x` and rows of values `ys`, and may be `dashed`, `filled` or have `notes`.
   * A lane is a row above the plot, with a `label` and `spans` that have `from`, `to` and `colour`. `now` is marked if it is given.
   */
  show(chart) {
    this.#chart = chart;
    const {layers} = chart;
    const has = (...kinds) => layers.some((layer) => kinds.includes(layer.kind));
    const [least, most] = extent([...layers.flatMap((layer) => layer.ys.flat()), has('bars', 'histogram') || layers.some((layer) => layer.filled) ? 0 : null]);
    const [low, high] = padded([least, most], 0.06);
    this.#ranges = {
      x: this.categories ? [-0.5, this.categories.length - 0.5] : padded(extent(layers.flatMap((layer) => layer.x)), has('points') ? 0.04 : 0),
      y: this.range?.(least, most) ?? [least === 0 ? 0 : low, high],
    };
    this.legend.replaceChildren();
    for (const layer of layers.filter(({ys}) => ys.length === 0 || ys[0].some((y) => y != null))) {
      const entry = add(this.legend, 'span', '');
      add(entry, 'i', `key ${KEYS[layer.kind] ?? (layer.dashed ? 'dashed' : 'line')}`).style.color = layer.colour.startsWith('#') ? layer.colour : `var(--${layer.colour})`;
      entry.append(layer.label);
    }
    this.plot.setData([this.#ranges.x, this.#ranges.y]);
  }

  #xAxis() {
    if (this.categories) {
      const names = this.categories.map((name) => name.replace(/(.{6,}?) (?=.{4})/g, '$1\n'));
      const lines = Math.max(1, ...names.map((name) => name.split('\n').length));
      return {splits: () => names.map((name, index) => index), values: () => names, size: 12 + 19 * lines, grid: {show: false}};
    }
    if (!this.offsetAt) return {size: 26, space: 56};
    const spacing = (plot) => {
      const perPixel = (this.#ranges.x[1] - this.#ranges.x[0]) / (plot.bbox.width / uPlot.pxRatio);
      return TIME_SPACINGS.find((seconds) => seconds / perPixel >= (seconds < MONTH ? 48 : 68)) ?? TIME_SPACINGS.at(-1);
    };
    return {
      size: 26,
      splits: (plot, index, from, to) => timeMarks(from, to, spacing(plot), this.offsetAt),
      values: (plot, marks) => marks.map((mark) => {
        const {day, month, year, clock} = calendar(mark, this.offsetAt);
        return spacing(plot) >= MONTH ? `${month} ${year}` : spacing(plot) >= DAY || clock === '00:00' ? `${day} ${month}` : clock;
      }),
    };
  }

  #draw() {
    const {layers, lanes = [], now} = this.#chart;
    const {ctx} = this.plot;
    const marks = [
      ...layers.map((layer) => () => drawLayer(this.plot, layer, layers)),
      ...lanes.map((lane, row) => () => drawLane(this.plot, lane, row)),
      () => now != null && drawNow(this.plot, now, lanes.length === 0),
    ];
    marks.forEach((draw) => (ctx.save(), draw(), ctx.restore()));
  }

  #readOut() {
    if (!this.readout) return;
    const {left} = this.plot.cursor;
    const lines = left >= 0 ? this.#chart.layers.flatMap((layer) => reading(this.plot, layer, this.decimals)) : [];
    this.readout.hidden = lines.length === 0;
    if (this.readout.hidden) return;
    const x = this.plot.posToVal(left, 'x');
    const time = this.offsetAt && calendar(x, this.offsetAt);
    const position = time ? `${time.day} ${time.month} ${time.year}, ${time.clock}` : (this.categories?.[Math.round(x)] ?? number(x));
    this.readout.textContent = [position, ...lines].join('\n');
    const onTheRight = left < this.plot.over.clientWidth / 2;
    Object.assign(this.readout.style, {left: onTheRight ? '' : '0', right: onTheRight ? '0' : ''});
  }
}

function axis(label, more) {
  return {
    label, font: font(), labelFont: font(), labelSize: 22, gap: 4, stroke: () => paint('muted'), ticks: {show: false}, grid: {stroke: () => paint('line'), width: 1},
    incrs: SPACINGS, values: (plot, marks) => marks.map((mark) => number(mark)), ...more,
  };
}

/** A second as a clock with those offsets shows it, whatever the browser's zone and language. */
export function calendar(second, offsetAt) {
  const [weekday, day, month, year, time] = new Date((second + offsetAt(second)) * 1000).toUTCString().replace(',', '').split(' ');
  return {weekday, day: Number(day), month, year, clock: time.slice(0, 5)};
}

/** The second at which such a clock shows a UTC reading. */
export const secondOf = (reading, offsetAt) => reading - offsetAt(reading - offsetAt(reading));

/** Round times on that clock. Months are counted, since they differ in length. */
function timeMarks(from, to, spacing, offsetAt) {
  const reading = (count) => (spacing < MONTH ? count * spacing : Date.UTC(1970, (count * spacing) / MONTH) / 1000);
  const marks = new Set();
  for (let count = Math.floor((from - DAY) / (spacing < MONTH ? spacing : (spacing * 31) / 30)); reading(count) < to + DAY; count++) {
    if (reading(count) > from - DAY) marks.add(secondOf(reading(count), offsetAt));
  }
  return [...marks].filter((mark) => mark >= from && mark <= to);
}

function extent(values) {
  const known = values.filter((value) => value != null);
  return known.length === 0 ? [0, 1] : [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
}

function padded([min, max], share) {
  const margin = max - min > 1e-9 * Math.abs(max) ? share * (max - min) : Math.abs(max) / 10 || 1;
  return [min - margin, max + margin];
}

/** The corners of a layer's line, as runs that end at each gap. */
function runs(layer, values) {
  const all = [[]];
  values.forEach((y, index) => {
    if (y == null) return all.push([]);
    all.at(-1).push([layer.x[index], y]);
    if (STEPPED.includes(layer.kind)) all.at(-1).push([layer.x[index + 1], y]);
  });
  return all.filter((run) => run.length > 0);
}

function drawLayer(plot, layer, layers) {
  const {ctx, bbox} = plot;
  const ratio = uPlot.pxRatio;
  const at = ([x, y]) => [plot.valToPos(x, 'x', true), plot.valToPos(y, 'y', true)];
  const trace = (corners) => {
    ctx.beginPath();
    corners.forEach((corner) => ctx.lineTo(...at(corner)));
  };
  const fillBetween = (lower, upper, alpha) => {
    const tops = runs(layer, upper);
    ctx.globalAlpha = alpha;
    runs(layer, lower).forEach((run, index) => (trace([...run, ...tops[index].reverse()]), ctx.fill()));
    ctx.globalAlpha = 1;
  };
  const {ys} = layer;
  const [first] = ys;
  const line = (values, alpha) => {
    if (alpha) fillBetween(values.map((y) => (y == null ? null : 0)), values, alpha);
    runs(layer, values).forEach((run) => (trace(run), ctx.stroke()));
  };
  const plain = () => line(first, layer.filled && (layer.dashed ? 0.06 : 0.15));
  const kinds = {
    line: plain,
    steps: plain,
    histogram: () => line(first, 0.25),
    fan() {
      const bands = (ys.length - 1) / 2;
      for (let band = 0; band < bands; band++) fillBetween(ys[band], ys.at(-1 - band), 0.14 + 0.08 / bands);
      line(ys[bands]);
    },
    bars() {
      const group = layers.filter((other) => other.kind === 'bars');
      const width = 0.8 / group.length;
      first.forEach((y, index) => {
        const left = index - 0.4 + width * group.indexOf(layer);
        const right = left + 0.92 * width;
        trace([[left, 0], [left, y ?? 0], [right, y ?? 0], [right, 0]]);
        ctx.fill();
      });
    },
    points() {
      const few = first.length <= FEW_POINTS;
      ctx.globalAlpha = few ? 1 : 0.6;
      first.forEach((y, index) => {
        if (y == null) return;
        ctx.beginPath();
        ctx.arc(...at([layer.x[index], y]), (first.length === 1 ? 6 : few ? 4 : 2.5) * ratio, 0, 2 * Math.PI);
        ctx.fill();
      });
    },
    rule() {
      trace([[layer.x[0], plot.scales.y.min], [layer.x[0], plot.scales.y.max]]);
      ctx.stroke();
    },
  };
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height + ratio);
  ctx.clip();
  ctx.strokeStyle = ctx.fillStyle = paint(layer.colour);
  ctx.lineWidth = (layer.kind === 'rule' ? 1 : 1.7) * ratio;
  ctx.lineJoin = 'round';
  ctx.setLineDash(layer.dashed ? [5 * ratio, 3 * ratio] : []);
  kinds[layer.kind]();
}

/** A span is named where its `label` fits. */
function drawLane(plot, {label, spans}, row) {
  const {ctx, bbox} = plot;
  const ratio = uPlot.pxRatio;
  const [top, height] = [LANE * row * ratio, (LANE - 4) * ratio];
  Object.assign(ctx, {font: font(ratio), textAlign: 'left', textBaseline: 'middle', fillStyle: paint('muted')});
  ctx.fillText(label, 0, top + height / 2, bbox.left - 2 * ratio);
  ctx.textAlign = 'center';
  for (const span of spans) {
    const [left, right] = [span.from, span.to].map((x) => plot.valToPos(x, 'x', true));
    ctx.fillStyle = paint(span.colour);
    ctx.fillRect(left, top, Math.max(ratio, right - left - ratio), height);
    ctx.fillStyle = paint(span.ink);
    if (ctx.measureText(span.label).width + 4 * ratio < right - left) ctx.fillText(span.label, (left + right) / 2, top + height / 2 + ratio);
  }
}

function drawNow(plot, now, shadeFuture) {
  const {ctx, bbox} = plot;
  const x = Math.round(plot.valToPos(now, 'x', true));
  Object.assign(ctx, {font: font(0.9 * uPlot.pxRatio), textAlign: 'center', textBaseline: 'bottom', fillStyle: paint('ink')});
  ctx.fillRect(x, bbox.top, uPlot.pxRatio, bbox.height);
  ctx.fillText('now', x, bbox.top - uPlot.pxRatio);
  ctx.globalAlpha = 0.04;
  if (shadeFuture) ctx.fillRect(x, bbox.top, bbox.left + bbox.width - x, bbox.height);
}

/** A layer's value under the cursor, as a line of text; or nothing. */
function reading(plot, layer, decimals) {
  const {left, top} = plot.cursor;
  const x = plot.posToVal(left, 'x');
  const {ys} = layer;
  if (ys.length === 0) return [];
  const middle = ys[(ys.length - 1) / 2];
  const isPoints = layer.kind === 'points';
  const distances = layer.x.map((position, index) => Math.hypot(plot.valToPos(position, 'x') - left, isPoints ? plot.valToPos(middle[index], 'y') - top : 0));
  const [least] = extent(distances);
  const index = STEPPED.includes(layer.kind) ? layer.x.findLastIndex((edge) => edge <= x) : distances.indexOf(least);
  const outside = layer.kind === 'line' && (x < layer.x[0] || x > layer.x.at(-1));
  if (outside || (isPoints && least > 6) || middle[index] == null) return [];
  const range = ys.length > 1 ? ` (${number(ys[0][index], decimals)} to ${number(ys.at(-1)[index], decimals)})` : '';
  return [`${layer.label}: ${layer.notes?.[index] ?? number(middle[index], decimals) + range}`];
}
