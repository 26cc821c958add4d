// Starts the page of ptolemy:atlas. The address holds the frame and the place, so that each has a link and Back works.
'use strict';

function show() {
  const asked = new URLSearchParams(location.hash.slice(1)), before = {...state};
  state.frame = ['ancient', 'corrected'].includes(asked.get('frame')) ? asked.get('frame') : 'modern';
  state.place = places.get(asked.get('place')) ?? null;
  // A river's name may be spelt otherwise than when the link was made, so its kind and its first place suffice.
  const endsOf = key => key?.startsWith('province') ? key : key?.replace(/ .* /, ' ');
  state.group = groups.get(asked.get('show')) ?? [...groups.values()].find(group => endsOf(group.key) === endsOf(asked.get('show'))) ?? null;
  const switched = state.frame !== before.frame;
  const inView = switched && before.frame && data.places.filter(place => map.getBounds().contains(latLng(place[before.frame])));
  const shown = frames[state.frame] ??= buildFrame(state.frame);
  if (switched) frames[before.frame]?.layer.remove();
  document.querySelector(`[name=frame][value=${state.frame}]`).checked = true;
  byId('map').classList.toggle('modern', state.frame === 'modern');
  selection.remove();
  const wanted = drawSelection();
  if (wanted && (switched || state.group || map.getZoom() < 5 || !map.getBounds().contains(latLng(state.place[state.frame]))))
    map.fitBounds(wanted.pad(0.15), {animate: false, maxZoom: 8});
  else if (switched)
    map.fitBounds(inView?.length > 2 ? inView.map(place => latLng(place[state.frame])) : shown.bounds, {animate: false, padding: [20, 20]});
  sizeMarks();
  shown.layer.addTo(map);
  selection.addTo(map);
  drawLabels();
  byId('place').replaceChildren(...(state.place ? describePlace(state.place) : state.group ? describeGroup(state.group)
    : [...asked.has('place') ? [element('p', element('b', 'This atlas has no place with that id.'))] : [], ...describeAtlas()]));
  const subject = state.place ?? state.group;
  document.title = subject ? `${subject.title} · ${data.title}` : data.title;
  if (subject && subject !== (before.place ?? before.group)) {
    byId('place').parentNode.scrollTop = 0;
    // On a phone the whole page scrolls, and the card stands below the map.
    scrollTo(0, byId('map').offsetTop);
  }
}

function addToLegend(words, draw) {
  const canvas = Object.assign(element('canvas'), {width: 40, height: 28}), context = canvas.getContext('2d');
  context.translate(20, 14);
  draw(context);
  byId('legend').append(element('li', canvas, words));
}

const signIn = (shape, colour) => context => {
  for (const [x, y] of shapes[shape]) context.lineTo(9 * x, 9 * y);
  context.closePath();
  context.fillStyle = colour;
  context.fill();
  context.stroke();
};
const barIn = (colour, height) => context => {
  context.fillStyle = colour;
  context.fillRect(-18, -height / 2, 36, height);
};

function fillLegend() {
  const counted = (words, colour, test) => {
    const count = data.places.filter(test).length;
    if (count) addToLegend(`${words}: ${count.toLocaleString('en')}`, signIn('circle', colour));
  };
  for (const [grade, colour, title] of data.key.grades) counted(title, colour, place => !place.ellipse && place.grade === grade);
  data.key.reaches.forEach(([km, colour], k) => counted(k + 1 < data.key.reaches.length
    ? `Predicted, ${data.percent}% within ${km} km` : 'Predicted, less surely', colour, place => place.ellipse && colourOf(place) === colour));
  for (const [shape, title] of data.key.signs) if (data.places.some(place => place.sign === shape)) addToLegend(title, signIn(shape, '#bbb'));
  if (data.places.some(place => place.marks)) addToLegend('After a name: ? doubtful; ! contradicts its neighbours; * emended', barIn('transparent', 3));
  addToLegend('From a chosen site to where its neighbours put the place', context => {
    context.fillStyle = colours.chosen;
    for (const x of [-18, -5, 8]) context.fillRect(x, -1, 8, 3);
  });
  addToLegend('What you have chosen, with the ellipse of a prediction', barIn(colours.chosen, 4));
  addToLegend('Ptolemy\'s coast', barIn(colours.coast, 3));
  if (data.seas.ancient.length) addToLegend('Sea, where his coast shows it', barIn(colours.sea, 20));
  for (const [kind, height] of [['river', 3], ['range', 10]])
    if (data.features.some(feature => feature.kind === kind)) addToLegend(`His ${kind}`, barIn(colours[kind], height));
  if (data.modern.rivers.length) addToLegend('Modern river. Modern towns are in grey capitals', barIn(colours.modernRiver, 3));
}

fillLegend();
byId('title').textContent = data.title;
byId('credits').append(...data.credits.map(line => element('li', line)));
byId('caveat').textContent = 'A machine\'s match may be wrong, and a prediction is no find. ' +
  (data.unlocated.length ? `Not shown, since they have no coordinates: ${data.unlocated.slice(0, 50).join(', ')}` +
    (data.unlocated.length > 50 ? ` and ${data.unlocated.length - 50} more.` : '.') : '');
document.querySelector('[name=frame][value=corrected]').parentNode.hidden = !data.turned;
byId('frames').addEventListener('change', event => go(event.target.value, state.place ?? state.group));
const search = new Search(data.search);
search.attach(byId('search'), byId('hits'), key => {
  go(state.frame, places.get(key) ?? groups.get(key));
  byId('place').focus({preventScroll: true});
});
addEventListener('hashchange', show);
show();
map.on('zoomend', sizeMarks).on('moveend', drawLabels);
