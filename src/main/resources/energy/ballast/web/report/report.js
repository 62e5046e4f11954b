// Draws the chart that each figure describes in JSON. It follows the chart kit in one module.
function offsetsOf(zone) {
  // Swedish writes a time much as ISO 8601 does.
  const clock = new Intl.DateTimeFormat('sv-SE', {timeZone: zone, dateStyle: 'short', timeStyle: 'medium'});
  return (second) => Date.parse(`${clock.format(1000 * Math.floor(second)).replace(' ', 'T')}Z`) / 1000 - Math.floor(second);
}

for (const figure of document.querySelectorAll('figure')) {
  const {zone, offsetSeconds, layers, ...axes} = JSON.parse(figure.querySelector('script').textContent);
  const offsetAt = offsetSeconds != null ? () => offsetSeconds : zone && offsetsOf(zone);
  new Chart(figure.querySelector('.legend'), figure.querySelector('.chart'), {...axes, offsetAt})
    .show({layers: layers.map((layer) => ({...layer, ys: layer.ys.map((y) => y.values)}))});
}
