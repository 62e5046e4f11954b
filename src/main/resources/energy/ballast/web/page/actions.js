// The buttons, which send the operators' commands, and the password that they need.
import {fill, find, unwall} from './text.js';

const dialog = find('#login');

let home = null;
let asking = null;
let mayCancel = true;
let answered = () => {};

/** Resolves with whether the right password was given. */
export function askPassword(optional) {
  mayCancel = optional;
  find('#login-cancel').hidden = !optional;
  asking ??= new Promise((resolve) => {
    answered = resolve;
    fill(find('#login-fault'));
    dialog.returnValue = '';
    dialog.showModal();
  });
  return asking;
}

find('#login form').addEventListener('submit', async (event) => {
  event.preventDefault();
  const pair = String.fromCharCode(...new TextEncoder().encode(`:${find('#password').value}`));
  const reply = await fetch('page/login', {method: 'POST', headers: {Authorization: `Basic ${btoa(pair)}`}}).catch(() => null);
  find('#password').value = '';
  if (reply?.ok) dialog.close('right');
  else fill(find('#login-fault'), reply ? await reply.text() : 'The daemon does not answer.');
});
find('#login-cancel').addEventListener('click', () => dialog.close());
dialog.addEventListener('close', () => {
  const right = dialog.returnValue === 'right';
  if (!right && !mayCancel) return dialog.showModal();
  asking = null;
  answered(right);
});

async function send(command, done) {
  const say = (text, fault) => {
    fill(find('#outcome'), text);
    find('#outcome').classList.toggle('attention', fault);
  };
  const reply = await fetch('command', {method: 'POST', headers: {'Content-Type': 'application/json'}, body: JSON.stringify({home: home.id, ...command})}).catch(() => null);
  if (!reply) say('The daemon does not answer.', true);
  else if (reply.status === 401) (await askPassword(true)) && (await send(command, done));
  else if (reply.ok) say(done, false);
  else say(`Not done: ${reply.status === 400 ? (await reply.json()).message : await reply.text()}`, true);
}

const minutes = () => Number(find('#minutes').value);

find('#boost').addEventListener('click', () => send({command: 'boost_heater', minutes: minutes()}, 'The hot water is being boosted.'));
find('#charge').addEventListener('click', () => send({command: 'override_battery', power_kw: home.charge_kw, minutes: minutes()}, 'The battery will charge.'));
find('#pause').addEventListener('click', () => send({command: 'pause_home', minutes: minutes()}, 'Ballast is paused.'));
find('#resume').addEventListener('click', () => send({command: 'resume_home'}, 'Back to automatic.'));
find('#away').addEventListener('submit', (event) => {
  event.preventDefault();
  const until = new Date(1000 * unwall(find('#away input').valueAsNumber / 1000)).toISOString();
  send({command: 'away', until}, 'The water will be hot when you are back.');
});

export function showActions(shown, seen, {actions, tick}) {
  if (home?.id !== shown.id) fill(find('#outcome'), !actions && 'To turn these on, set web.password in the site file.');
  home = shown;
  find('#actions').hidden = tick.monitor_only || !(seen.battery || seen.heater);
  find('#boost').hidden = find('#away').hidden = !seen.heater;
  find('#charge').hidden = !seen.battery;
  find('#resume').hidden = !shown.asked;
  find('#actions').querySelectorAll('button, input, select').forEach((control) => {
    control.disabled = !actions || (shown.paused && ['boost', 'charge'].includes(control.id));
  });
}
