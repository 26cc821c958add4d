// The page of ptolemy:atlas. Text from the data only ever becomes a text node, so it cannot become markup.
'use strict';

const data = JSON.parse(document.getElementById('data').textContent);
const byId = id => document.getElementById(id);
const places = new Map(data.places.map(place => [place.id, place]));
const nameOf = place => place.title;
const kinds = {
  given: {colour: '#333333', words: 'identified by a scholar'},
  matched: {colour: '#e68a00', words: 'matched with a gazetteer by machine'},
  predicted: {colour: '#b3aee0', words: 'lost, and shown where they are predicted'},
};
const state = {frame: null, place: null};

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

function link(address, text) {
  return Object.assign(element('a', text), {href: address, rel: 'noreferrer'});
}

// ---- The map. Like Ptolemy's regional maps, it is true to scale along its middle parallel.

const latLng = ([lon, lat]) => [lat, lon];
const middle = data.places.map(place => place.modern[1]).sort((a, b) => a - b)[data.places.length >> 1];
const narrowing = Math.max(0.2, Math.cos(middle * Math.PI / 180));
const crs = L.extend({}, L.CRS.Simple, {transformation: new L.Transformation(narrowing, 0, -1, 0)});
const map = L.map('map', {crs, preferCanvas: true, renderer: L.canvas({tolerance: 5, padding: 0.3}), zoomSnap: 0.25,
                          minZoom: 0, maxZoom: 11, attributionControl: false});
const quiet = {interactive: false};
const labels = L.layerGroup().addTo(map);
const selection = L.layerGroup().addTo(map);
const frames = {};

function graticule(bounds) {
  const step = bounds.getEast() - bounds.getWest() > 40 ? 5 : 1;
  const outward = (value, sign) => step * (Math.round(value / step) + 2 * sign);
  const [west, east, south, north] = [outward(bounds.getWest(), -1), outward(bounds.getEast(), 1),
                                      outward(bounds.getSouth(), -1), outward(bounds.getNorth(), 1)];
  const lines = [];
  for (let lon = west; lon <= east; lon += step) lines.push([[south, lon], [north, lon]]);
  for (let lat = south; lat <= north; lat += step) lines.push([[lat, west], [lat, east]]);
  return lines;
}

function buildFrame(frame) {
  const bounds = L.latLngBounds(data.places.map(place => latLng(place[frame])));
  const modern = frame === 'modern';
  const lines = modern ? [] : graticule(bounds);
  const ground = modern
    ? data.land.map(rings => L.polygon(rings.map(ring => ring.map(latLng)), {...quiet, color: '#f7f4ea', weight: 1, fillOpacity: 1}))
    : [L.polyline(lines, {...quiet, color: '#dccba6', weight: 1})];
  const coasts = L.polyline(data.coasts[frame].map(line => line.map(latLng)),
                            {...quiet, color: '#8c5a2b', weight: modern ? 0.7 : 1.6});
  const marks = ['predicted', 'matched', 'given'].flatMap(by => data.places.filter(place => place.by === by)).map(place =>
    L.circleMarker(latLng(place[frame]), {color: '#333', weight: 0.5, fillColor: kinds[place.by].colour, fillOpacity: 1})
      .on('click', () => go(frame, place)));
  return {bounds, lines, marks, layer: L.layerGroup([...ground, coasts, ...marks])};
}

// Capitals and colonies first, then identified places. A long name is a description.
const importance = place => (/m[eē]tropol|basileion|[ck]ol[oō]nia/i.test(nameOf(place)) ? 2 : 0) +
  (place.by === 'predicted' ? 0 : 1) - (nameOf(place).length > 32 ? 2 : 0);
const byImportance = data.places.filter(place => place.label).map(place => [importance(place), place])
  .sort((a, b) => b[0] - a[0]).map(entry => entry[1]);

function drawLabels() {
  const view = map.getBounds(), size = map.getSize(), taken = [];
  const add = (at, text, kind, margin) => {
    const {x, y} = map.latLngToContainerPoint(at);
    const box = L.bounds([x - margin, y - 7 - margin], [x + 8 + 6.2 * text.length + margin, y + 7 + margin]);
    if (box.max.x > size.x + margin || taken.some(other => other.intersects(box))) return;
    taken.push(box);
    const icon = L.divIcon({html: element('span', text), className: `label ${kind}`, iconSize: null, iconAnchor: [-6, 7]});
    labels.addLayer(L.marker(at, {...quiet, icon, keyboard: false}));
  };
  labels.clearLayers();
  const corner = map.containerPointToLatLng([0, size.y - 10]);
  for (const [from, to] of frames[state.frame].lines) {
    const meridian = from[1] === to[1], at = meridian ? [corner.lat, from[1]] : [from[0], corner.lng];
    if (view.pad(0.01).contains(at)) add(at, `${from[meridian ? 1 : 0]}°`, 'degrees', 6);
  }
  const visible = [...(state.place ? [state.place] : []), ...byImportance].filter(place => view.contains(latLng(place[state.frame])));
  for (const place of visible) {
    if (taken.length >= 220) break;
    add(latLng(place[state.frame]), place.label || nameOf(place), place.by, visible.length > 600 ? 9 : 0);
  }
}

function sizeMarks() {
  const radius = data.places.length < 500 ? 4 : Math.max(1.3, Math.min(4.5, map.getZoom() - 1.7));
  for (const mark of frames[state.frame].marks) if (mark.getRadius() !== radius) mark.setRadius(radius);
}

function ellipseOf({modern: [lon, lat], ellipse: [major, minor, azimuth]}) {
  const kmPerDegree = 111.2, turn = azimuth * Math.PI / 180;
  return Array.from({length: 60}, (_, k) => {
    const along = major * Math.cos(k * Math.PI / 30), across = minor * Math.sin(k * Math.PI / 30);
    const north = lat + (along * Math.cos(turn) - across * Math.sin(turn)) / kmPerDegree;
    return [north, lon + (along * Math.sin(turn) + across * Math.cos(turn)) / kmPerDegree / Math.max(0.05, Math.cos(north * Math.PI / 180))];
  });
}

/** Marks the chosen place, and returns what must be in view of it. */
function drawSelection() {
  const {frame, place} = state, red = {...quiet, color: '#d7191c', weight: 2};
  selection.clearLayers();
  if (!place) return null;
  const at = latLng(place[frame]);
  const beside = frame !== 'modern' ? [] : place.ellipse ? ellipseOf(place) : [latLng(place.computed)];
  selection.addLayer(beside.length > 1 ? L.polygon(beside, {...red, fillOpacity: 0.08})
    : L.polyline([at, ...beside], {...red, weight: 1, dashArray: '4'}));
  selection.addLayer(L.circleMarker(at, {...red, radius: 9, fill: false}));
  return L.latLngBounds([[at[0] - 1.5, at[1] - 1.5], [at[0] + 1.5, at[1] + 1.5], ...beside]);
}

// ---- One place in words

function degreesAndMinutes(value) {
  const minutes = Math.round(Math.abs(value) * 60);
  return `${value < 0 ? '−' : ''}${Math.floor(minutes / 60)}°${String(minutes % 60).padStart(2, '0')}′`;
}

const ancientWords = ([lon, lat]) => `longitude ${degreesAndMinutes(lon)}, latitude ${degreesAndMinutes(lat)}`;
const modernWords = ([lon, lat], digits) =>
  `${Math.abs(lat).toFixed(digits)}°${lat < 0 ? 'S' : 'N'} ${Math.abs(lon).toFixed(digits)}°${lon < 0 ? 'W' : 'E'}`;
const addressOf = (frame, place) => '#' + new URLSearchParams({...(place && {place: place.id}), ...(frame !== 'modern' && {frame})});

function howLocated(place) {
  if (place.by === 'predicted') {
    const [major, minor, azimuth] = place.ellipse;
    return `It is lost. With a probability of ${data.percent}% it lies within an ellipse that reaches ${major} km along the ` +
      `bearing ${azimuth}° and ${minor} km across it.`;
  }
  const site = place.site ? ` with ${place.site}` : '';
  const verdict = place.accepted ? ', and the author has accepted that.' : '. Nobody has checked that.';
  return place.by === 'given' ? `A scholar has identified it${site}.`
    : `A machine has matched it${site}${place.percent ? ` (probability ${place.percent}%)` : ''}${place.doubted ? ', a record that its editors doubt' : ''}${verdict}`;
}

function describe(place) {
  const list = element('dl');
  const add = (term, ...content) => content[0] && list.append(element('dt', term), element('dd', ...content));
  const index = data.places.indexOf(place), address = new URL(addressOf('modern', place), location.href).href;
  const neighbours = [['after ', data.places[index - 1]], ['before ', data.places[index + 1]]].filter(entry => entry[1]);
  add('Ptolemy gives', ancientWords(place.ancient));
  add('With the turn undone', String(place.corrected) !== String(place.ancient) && ancientWords(place.corrected));
  add('On the modern map', modernWords(place.modern, place.ellipse ? 2 : 3));
  add('How it was located', howLocated(place));
  add('Evidence', place.evidence);
  add('Agreement with Ptolemy', place.computed && `His coordinates lead to a point ${place.km} km from the site` +
    (place.status === 'gross_error' ? ', which contradicts its neighbours.' : '.'));
  add('Remark', place.remark);
  add('In the gazetteer', /^https?:\/\//.test(place.link ?? '') && link(place.link, place.link));
  add('In the text', ...neighbours.flatMap(([word, other], k) => [(k ? ', ' : '') + word, link(addressOf(state.frame, other), nameOf(other))]));
  add('Link to cite', link(address, address));
  return [element('h2', nameOf(place)), element('p', [...place.names.filter(name => name !== place.title), place.province, place.passage, `id ${place.id}`].filter(Boolean).join(' · ')), list];
}

// ---- The address holds the frame and the place, so that each has a link and Back works.

function show() {
  const asked = new URLSearchParams(location.hash.slice(1)), before = {...state};
  state.frame = ['ancient', 'corrected'].includes(asked.get('frame')) ? asked.get('frame') : 'modern';
  state.place = places.get(asked.get('place')) ?? null;
  const switched = state.frame !== before.frame;
  const inView = switched && before.frame && data.places.filter(place => map.getBounds().contains(latLng(place[before.frame])));
  const shown = frames[state.frame] ??= buildFrame(state.frame);
  if (switched) frames[before.frame]?.layer.remove();
  document.querySelector(`[name=frame][value=${state.frame}]`).checked = true;
  byId('map').classList.toggle('modern', state.frame === 'modern');
  selection.remove();
  const wanted = drawSelection();
  if (wanted && (switched || map.getZoom() < 5 || !map.getBounds().contains(latLng(state.place[state.frame]))))
    map.fitBounds(wanted.pad(0.15), {animate: false});
  else if (switched)
    map.fitBounds(inView?.length > 2 ? inView.map(place => latLng(place[state.frame])) : shown.bounds, {animate: false, padding: [20, 20]});
  sizeMarks();
  shown.layer.addTo(map);
  selection.addTo(map);
  drawLabels();
  byId('place').replaceChildren(...(state.place ? describe(state.place)
    : [element('p', asked.has('place') ? 'This atlas has no place with that id.' : 'Choose a place on the map, or find it by its name.')]));
}

function go(frame, place) {
  location.hash = addressOf(frame, place);
}

// ---- The search

const plain = text => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().replace(/ς/g, 'σ').trim();
const keys = data.places.map(place => [place.id, place.title, place.passage, ...place.names, place.site ?? '', ...place.otherNames].map(plain));

function listHits() {
  const wanted = plain(byId('search').value);
  const fit = key => key === wanted ? 0 : key.startsWith(wanted) ? 1 : key.includes(' ' + wanted) ? 2 : key.includes(wanted) ? 3 : 4;
  const hits = wanted ? data.places.map((place, i) => [Math.min(...keys[i].map(fit)), place]).filter(hit => hit[0] < 4) : [];
  byId('hits').replaceChildren(...hits.sort((a, b) => a[0] - b[0]).slice(0, 40).map(([, place]) => {
    const button = element('button', [nameOf(place), place.site && `= ${place.site}`, place.province && `(${place.province})`].filter(Boolean).join(' '));
    button.addEventListener('click', () => {
      byId('search').value = '';
      byId('hits').replaceChildren();
      go(state.frame, place);
      byId('place').focus({preventScroll: true});
    });
    return button;
  }));
  if (wanted && !hits.length) byId('hits').append(element('p', 'No place has such a name.'));
}

function moveThroughHits(event) {
  const stops = [byId('search'), ...byId('hits').querySelectorAll('button')], at = stops.indexOf(event.target);
  const step = {ArrowDown: 1, ArrowUp: -1}[event.key];
  if (step) stops[at + step]?.focus();
  else if (event.key === 'Enter' && at === 0) stops[1]?.click();
  else return;
  event.preventDefault();
}

// ---- The start

byId('title').textContent = data.title;
byId('credits').append(...data.credits.map(line => element('li', line)));
for (const [by, {colour, words}] of Object.entries(kinds)) {
  const count = data.places.filter(place => place.by === by).length, dot = element('span');
  dot.className = 'dot';
  dot.style.background = colour;
  if (count) byId('legend').append(element('li', dot, `${count.toLocaleString('en')} ${words}`));
}
byId('caveat').textContent = 'The brown line is Ptolemy\'s coast. A machine\'s match may be wrong, and a prediction is no find. ' +
  (data.unlocated.length ? `Not shown, since they have no coordinates: ${data.unlocated.slice(0, 50).join(', ')}` +
    (data.unlocated.length > 50 ? ` and ${data.unlocated.length - 50} more.` : '.') : '');
document.querySelector('[name=frame][value=corrected]').parentNode.hidden = !data.turned;
byId('frames').addEventListener('change', event => go(event.target.value, state.place));
byId('search').addEventListener('input', listHits);
for (const id of ['search', 'hits']) byId(id).addEventListener('keydown', moveThroughHits);
addEventListener('hashchange', show);
show();
map.on('zoomend', sizeMarks).on('moveend', drawLabels);
