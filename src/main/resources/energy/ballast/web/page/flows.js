// A picture of the power that flows between sun, grid, battery, tank and house.
import {UNKNOWN, fill, find, number} from './text.js';

const STILL_KW = 0.05;
const HOUSE = [170, 118];
const RADIUS = 25;

// Drawn around the origin.
const ICONS = {
  sun: 'M-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0M0-14v4M0 10v4M-14 0h4M10 0h4M-10-10l3 3M7 7l3 3M10-10l-3 3M-7 7l-3 3',
  grid: 'M-8 14L0-14L8 14M-11-6h22M-8 1h16M-6 8L4 1M6 8L-4 1',
  battery: 'M-7-11h14v25h-14zM-3-14h6M1-5l-4 7h6l-4 7',
  heater: 'M0-14C6-5 10-1 10 4a10 10 0 0 1-20 0C-10-1-6-5 0-14',
  house: 'M-14 0L0-13L14 0M-10-3v15h20v-15M-3 12v-8h6v8',
};

function svg(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children.flat().filter(Boolean));
  return node;
}

const amount = (powerKw) => (powerKw == null ? UNKNOWN : number(Math.abs(powerKw), 1, 'kW'));

/** `inKw` is positive towards the house. */
function part({kind, at: [x, y], name, inKw, words: [inward, outward, still]}) {
  const moving = Math.abs(inKw ?? 0) >= STILL_KW;
  const text = inKw == null ? 'no reading' : moving ? `${inKw > 0 ? inward : outward} ${amount(inKw)}`.trim() : still;
  const length = Math.hypot(HOUSE[0] - x, HOUSE[1] - y);
  const angle = (Math.atan2(HOUSE[1] - y, HOUSE[0] - x) * 180) / Math.PI;
  const [nameY, textY] = y < HOUSE[1] ? [y - 46, y - 31] : [y + 41, y + 56];
  return svg('g', {class: `${kind} ${moving ? 'moving' : ''}`},
    svg('g', {transform: `translate(${x} ${y}) rotate(${angle})`},
      svg('path', {class: 'wire', d: `M${RADIUS + 3} 0H${length - RADIUS - 6}`, 'stroke-width': moving ? Math.min(6, 2 + Math.abs(inKw)) : 1.5}),
      moving && svg('path', {class: 'arrow', d: 'M-8-9L9 0L-8 9z', transform: `translate(${length / 2} 0) rotate(${inKw > 0 ? 0 : 180})`})),
    node(kind, x, y, RADIUS),
    svg('text', {x, y: nameY, class: 'name'}, name), svg('text', {x, y: textY}, text));
}

const node = (kind, x, y, radius) => svg('g', {transform: `translate(${x} ${y})`}, svg('circle', {r: radius}), svg('path', {class: 'icon', d: ICONS[kind]}));

export function showFlows({meter, pv, battery, heater}, home) {
  const pvKw = meter?.pv_kw ?? pv?.power_kw;
  const opposite = (powerKw) => (powerKw == null ? null : -powerKw);
  // A sensor low in the tank reads cold while there is plenty of hot water above it.
  const tank = home.litres == null ? `Tank ${number(heater?.level, 0, '°C')}` : 'Water tank';
  const parts = [
    (home.has_pv || pvKw > 0) && {kind: 'sun', at: [58, 64], name: 'Sun', inKw: pvKw, words: ['', '', 'none']},
    {kind: 'grid', at: [282, 64], name: 'Grid', inKw: meter?.grid_kw, words: ['buying', 'selling', 'nothing']},
    battery && {kind: 'battery', at: [58, 172], name: `Battery ${number(battery.level, 0, '%')}`, inKw: opposite(battery.power_kw), words: ['giving', 'charging', 'resting']},
    heater && {kind: 'heater', at: [282, 172], name: tank, inKw: opposite(heater.power_kw), words: ['', 'heating', 'not heating']},
  ].filter(Boolean);
  const [x, y] = HOUSE;
  fill(find('#flows'), svg('svg', {viewBox: '0 0 340 236', role: 'group', 'aria-label': 'Where the power flows'},
    parts.map(part),
    svg('g', {class: 'house'}, node('house', x, y, RADIUS + 3), svg('text', {x, y: y + 46, class: 'name'}, 'House'), svg('text', {x, y: y + 61}, amount(meter?.load_kw)))));
}
