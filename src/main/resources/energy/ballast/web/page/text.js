// Numbers, times and elements. Data reach the page only as text nodes, never as markup.
import {calendar, secondOf} from './chart.js';

export const UNKNOWN = '–';

export const find = (selector) => document.querySelector(selector);

/** An element. Children that are null or false are left out. */
export function el(tag, attributes, ...children) {
  const node = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  return fill(node, ...children);
}

/** Replaces a node's children, unless they are the same: a refresh should not take away a selection or the focus. */
export function fill(node, ...children) {
  const fresh = node.cloneNode(false);
  fresh.append(...children.flat().filter((child) => child != null && child !== false));
  if (!fresh.isEqualNode(node)) {
    const focused = node.contains(document.activeElement) && document.activeElement.getAttribute('href');
    node.replaceChildren(...fresh.childNodes);
    if (focused) {
      [...node.querySelectorAll('a')].find((link) => link.getAttribute('href') === focused)?.focus({preventScroll: true});
    }
  }
  return node;
}

/** Sets a style from a script, which the content security policy allows where a style attribute is refused. */
export function styled(node, style) {
  Object.assign(node.style, style);
  return node;
}

export function number(value, decimals, unit) {
  if (value == null) return UNKNOWN;
  const digits = Math.abs(value).toFixed(decimals);
  return (value < 0 && Number(digits) > 0 ? '−' : '') + digits + (unit ? `\u00a0${unit}` : '');
}

export const kw = (value) => number(value, Math.abs(value) < 10 ? 2 : 1, 'kW');

const SIGNS = {EUR: '€', GBP: '£', USD: '$'};

/** An amount with its currency's sign or name, if there is one. */
export function money(value, currency) {
  const sign = SIGNS[currency?.toUpperCase()];
  return sign && value != null ? number(value, 2).replace(/\d/, (digit) => sign + digit) : number(value, 2, currency);
}

export const count = (n, noun) => `${n} ${noun}${n === 1 ? '' : 's'}`;

export const words = (code) => code[0].toUpperCase() + code.slice(1).replaceAll('_', ' ');

/** A power in words, such as "Charging 1.20 kW". */
export function flow(powerKw, positive, negative, neither = 'Idle') {
  if (powerKw == null) return 'Power unknown';
  return Math.abs(powerKw) < 0.02 ? neither : `${powerKw > 0 ? positive : negative} ${kw(Math.abs(powerKw))}`;
}

let offsets = [];

/** Takes the site's offsets from UTC from the daemon, so that no time depends on the browser's zone or its rules. */
export function useOffsets(periods) {
  offsets = periods;
}

export const offsetAt = (second) => (offsets.findLast((period) => period.from <= second) ?? offsets[0])?.seconds ?? 0;

/** The second whose UTC reading is the site's wall clock. */
const wall = (second) => second + offsetAt(second);

/** The second at which the site's wall clock shows a UTC reading. */
export const unwall = (reading) => secondOf(reading, offsetAt);

export const weekday = (second) => calendar(second, offsetAt).weekday;

export const clock = (second) => calendar(second, offsetAt).clock;

export const dayAndClock = (second) => `${weekday(second)} ${clock(second)}`;

export function dateAndClock(second) {
  const {day, month, year} = calendar(second, offsetAt);
  return `${weekday(second)} ${day} ${month} ${year}, ${clock(second)}`;
}

/** "UTC+2" in the hour that a change of the clocks repeats, and otherwise null. */
export function repeatedHour(second) {
  const twice = [-3600, 3600].some((shift) => wall(second + shift) === wall(second));
  return twice ? `UTC${offsetAt(second) < 0 ? '' : '+'}${offsetAt(second) / 3600}` : null;
}
