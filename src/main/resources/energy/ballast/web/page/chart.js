"use strict";
// Draws the chart that each figure describes in JSON. uPlot lays out the scales and axes. The marks are drawn here,
// because each layer has positions of its own, where uPlot's series must all share one row of them.
(() => {
  const FONT = '13px system-ui, "Helvetica Neue", Arial, sans-serif';
  const STEPPED = ["steps", "fan", "histogram"];
  const DAY = 86400;
  const FEW_POINTS = 40;
  const SPACINGS = Array.from({ length: 25 }, (_, power) => [1, 2, 5].map((digit) => Number(`${digit}e${power - 12}`))).flat();

  const number = (value) => String(Number(value.toPrecision(5))).replace("-", "\u2212");
  const valuesOf = (layer) => layer.ys.map((y) => y.values);

  function add(parent, tag, className, text = "") {
    return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
  }

  function extent(values) {
    const known = values.filter((value) => value !== null);
    return known.length === 0
      ? [0, 1]
      : [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
  }

  function padded([min, max], share) {
    const margin = max - min > 1e-9 * Math.abs(max) ? share * (max - min) : Math.abs(max) / 10 || 1;
    return [min - margin, max + margin];
  }

  function xRange(chart) {
    if (chart.categories) return [-0.5, chart.categories.length - 0.5];
    const hasPoints = chart.layers.some((layer) => layer.kind === "points");
    return padded(extent(chart.layers.flatMap((layer) => layer.x)), hasPoints ? 0.04 : 0);
  }

  function yRange(chart) {
    const fromZero = chart.layers.some((layer) => ["bars", "histogram"].includes(layer.kind));
    const [least, most] = extent([...chart.layers.flatMap(valuesOf).flat(), ...(fromZero ? [0] : [])]);
    const [min, max] = padded([least, most], 0.05);
    return [least === 0 ? 0 : min, max];
  }

  // The corners of a layer's line, as runs that end at each gap.
  function runs(layer, values) {
    const all = [[]];
    values.forEach((y, index) => {
      if (y === null) return all.push([]);
      all.at(-1).push([layer.x[index], y]);
      if (STEPPED.includes(layer.kind)) all.at(-1).push([layer.x[index + 1], y]);
    });
    return all.filter((run) => run.length > 0);
  }

  function drawLayer(plot, chart, layer) {
    const { ctx, bbox } = plot;
    const ratio = uPlot.pxRatio;
    const at = ([x, y]) => [plot.valToPos(x, "x", true), plot.valToPos(y, "y", true)];
    const trace = (corners) => {
      ctx.beginPath();
      corners.forEach((corner) => ctx.lineTo(...at(corner)));
    };
    const stroke = (values) => runs(layer, values).forEach((run) => (trace(run), ctx.stroke()));
    const fillBetween = (lower, upper, alpha) => {
      const tops = runs(layer, upper);
      ctx.globalAlpha = alpha;
      runs(layer, lower).forEach((run, index) => (trace([...run, ...tops[index].reverse()]), ctx.fill()));
      ctx.globalAlpha = 1;
    };
    const ys = valuesOf(layer);
    const [first] = ys;
    const kinds = {
      line: () => stroke(first),
      steps: () => stroke(first),
      fan() {
        const bands = (ys.length - 1) / 2;
        for (let band = 0; band < bands; band++) fillBetween(ys[band], ys.at(-1 - band), 0.14 + 0.08 / bands);
        stroke(ys[bands]);
      },
      histogram() {
        fillBetween(first.map((y) => (y === null ? null : 0)), first, 0.25);
        stroke(first);
      },
      bars() {
        const group = chart.layers.filter((other) => other.kind === "bars");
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
          if (y === null) return;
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
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height + ratio);
    ctx.clip();
    ctx.strokeStyle = ctx.fillStyle = layer.colour;
    ctx.lineWidth = (layer.kind === "rule" ? 1 : 1.7) * ratio;
    ctx.lineJoin = "round";
    ctx.setLineDash(layer.dashed ? [6 * ratio, 4 * ratio] : []);
    kinds[layer.kind]();
    ctx.restore();
  }

  function clock(chart, seconds, fields) {
    const format = new Intl.DateTimeFormat("en-GB", { timeZone: chart.zone, hourCycle: "h23", ...fields });
    return format.format(new Date((seconds + (chart.offsetSeconds ?? 0)) * 1000));
  }

  function timeTick(chart, seconds, spacing) {
    if (spacing >= 28 * DAY) return clock(chart, seconds, { month: "short", year: "numeric" });
    const time = clock(chart, seconds, { timeStyle: "short" });
    return spacing >= DAY || time === "00:00" ? clock(chart, seconds, { day: "numeric", month: "short" }) : time;
  }

  function axis(label, more) {
    const line = { stroke: "#1a1a1a", width: 1 };
    const style = { font: FONT, labelFont: FONT, stroke: line.stroke, grid: { stroke: "#e8e8e8", width: 1 } };
    const values = (plot, ticks) => ticks.map(number);
    return { ...style, border: { show: true, ...line }, ticks: { ...line, size: 4 }, label, values, ...more };
  }

  function xAxis(chart) {
    if (chart.categories) {
      const splits = () => chart.categories.map((name, index) => index);
      const values = () => chart.categories.map((name) => name.replace(/(.{6,}?) (?=.{4})/g, "$1\n"));
      const lines = Math.max(1, ...values().map((name) => name.split("\n").length));
      return axis(chart.xLabel, { splits, values, size: 12 + 19 * lines, grid: { show: false } });
    }
    const values = (plot, ticks, index, space, spacing) =>
      ticks.map((tick) => (chart.zone ? timeTick(chart, tick, spacing) : number(tick)));
    return axis(chart.xLabel, { values, size: 28, ...(chart.zone ? { space: 80 } : { space: 56, incrs: SPACINGS }) });
  }

  // A layer's value under the cursor, as a line of text; or nothing.
  function reading(plot, chart, layer) {
    const { left, top } = plot.cursor;
    const x = plot.posToVal(left, "x");
    const ys = valuesOf(layer);
    if (ys.length === 0) return [];
    const middle = ys[(ys.length - 1) / 2];
    const isPoints = layer.kind === "points";
    const distances = layer.x.map((position, index) =>
      Math.hypot(plot.valToPos(position, "x") - left, isPoints ? plot.valToPos(middle[index], "y") - top : 0));
    const [least] = extent(distances);
    const index = STEPPED.includes(layer.kind) ? layer.x.findLastIndex((edge) => edge <= x) : distances.indexOf(least);
    const outside = layer.kind === "line" && (x < layer.x[0] || x > layer.x.at(-1));
    if (outside || (isPoints && least > 6) || (middle[index] ?? null) === null) return [];
    const range = ys.length > 1 ? ` (${number(ys[0][index])} to ${number(ys.at(-1)[index])})` : "";
    return [`${layer.label}: ${layer.notes[index] ?? number(middle[index]) + range}`];
  }

  function showReadout(plot, chart, readout) {
    const { left } = plot.cursor;
    const lines = left >= 0 ? chart.layers.flatMap((layer) => reading(plot, chart, layer)) : [];
    readout.hidden = lines.length === 0;
    if (readout.hidden) return;
    const x = plot.posToVal(left, "x");
    const position = chart.zone
      ? clock(chart, x, { dateStyle: "medium", timeStyle: "short" })
      : (chart.categories?.[Math.round(x)] ?? number(x));
    readout.textContent = [position, ...lines].join("\n");
    const onTheRight = left < plot.over.clientWidth / 2;
    Object.assign(readout.style, { left: onTheRight ? "" : "0", right: onTheRight ? "0" : "" });
  }

  function addLegend(parent, chart) {
    const legend = add(parent, "div", "legend");
    for (const layer of chart.layers) {
      const shapes = { fan: "area light", histogram: "area light", bars: "area", points: "point" };
      const entry = add(legend, "span", "");
      add(entry, "i", `key ${shapes[layer.kind] ?? (layer.dashed ? "dashed" : "line")}`).style.color = layer.colour;
      entry.append(layer.label);
    }
  }

  function draw(parent, chart) {
    const size = () => ({ width: parent.clientWidth, height: Math.max(240, Math.round(0.4 * parent.clientWidth)) });
    const [x, y] = [xRange(chart), yRange(chart)];
    const readout = Object.assign(document.createElement("div"), { className: "readout", hidden: true });
    addLegend(parent, chart);
    const options = {
      ...size(),
      padding: [8, 24, 0, 0],
      tzDate: (seconds) => uPlot.tzDate(new Date((seconds + (chart.offsetSeconds ?? 0)) * 1000), chart.zone ?? "UTC"),
      scales: { x: { time: Boolean(chart.zone), range: () => x }, y: { range: () => y } },
      axes: [xAxis(chart), axis(chart.yLabel, { size: 58, space: 32, incrs: SPACINGS })],
      series: [{}, { paths: () => null, points: { show: false } }],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: false } },
      hooks: {
        draw: [(plot) => chart.layers.forEach((layer) => drawLayer(plot, chart, layer))],
        setCursor: [(plot) => showReadout(plot, chart, readout)],
      },
    };
    const plot = new uPlot(options, [x, y], parent);
    plot.over.append(readout);
    addEventListener("resize", () => plot.setSize(size()));
  }

  for (const figure of document.querySelectorAll("figure")) {
    draw(figure.querySelector(".chart"), JSON.parse(figure.querySelector("script").textContent));
  }
})();
