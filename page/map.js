// The map. Like Ptolemy's regional maps, it is true to scale along its middle parallel.
'use strict';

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

const cornersOf = (count, reach, turn = 0) => Array.from({length: count}, (_, k) =>
  [Math.sin(2 * Math.PI * (k + turn) / count) * reach(k), -Math.cos(2 * Math.PI * (k + turn) / count) * reach(k)]);
const arm = 0.38;
const shapes = {
  circle: cornersOf(16, () => 1), square: cornersOf(4, () => 1.3, 0.5), pentagon: cornersOf(5, () => 1.2),
  star: cornersOf(10, k => k % 2 ? 0.6 : 1.5), diamond: cornersOf(4, () => 1.25), triangle: cornersOf(3, () => 1.4),
  semi_circle: cornersOf(16, () => 1.25).filter(([, y]) => y < 0.01).sort((a, b) => a[0] - b[0]).map(([x, y]) => [x, y + 0.5]),
  cross_fill: [[1, 1], [1, -1], [-1, -1], [-1, 1]].flatMap(([x, y], k) => {
    const corner = [[x * arm, y * 1.2], [x * arm, y * arm], [x * 1.2, y * arm]];
    return k % 2 ? corner.reverse() : corner;
  }),
};

const Sign = L.CircleMarker.extend({
  _updatePath() {
    const renderer = this._renderer, context = renderer._ctx, {x, y} = this._point;
    if (!renderer._drawing || this._empty()) return;
    context.beginPath();
    for (const [right, down] of shapes[this.options.shape]) context.lineTo(x + right * this._radius, y + down * this._radius);
    context.closePath();
    renderer._fillStroke(context, this);
  },
});

const colourOf = place => place.ellipse ? data.key.reaches.find(([km]) => place.ellipse[0] <= km)[1]
  : data.key.grades.find(([grade]) => grade === place.grade)[1];
const colours = {coast: '#8c5a2b', river: '#3f85b8', range: '#d8be96', sea: '#d9e6ef', modernRiver: '#8fbbdb', chosen: '#d7191c'};

function groundOf(frame, lines) {
  const area = (colour, weight) => rings => L.polygon(rings.map(ring => ring.map(latLng)), {...quiet, color: colour, weight, fillOpacity: 1});
  if (frame === 'modern')
    return [...data.modern.land.map(area('#f7f4ea', 1)), ...data.modern.rivers.map(river =>
      L.polyline(river.lines.map(line => line.map(latLng)), {...quiet, color: colours.modernRiver, weight: river.rank < 5 ? 1.3 : 0.7}))];
  return [...(data.seas[frame] ?? data.seas.ancient).map(area(colours.sea, 0)), L.polyline(lines, {...quiet, color: '#dccba6', weight: 0.7}),
          ...data.features.map(({kind, places: indices}) => L.polyline(indices.map(index => latLng(data.places[index][frame])),
            {...quiet, color: colours[kind], weight: kind === 'range' ? 5 : 1.4}))];
}

const fame = new Map(data.search.entries.map(([key, , weight]) => [key, weight]));
const byImportance = [...data.places].sort((a, b) => b.importance - a.importance || fame.get(b.id) - fame.get(a.id));
const linesOf = group => data.features.filter(feature => feature.kind === group.kind && feature.name === group.title &&
                                                         group.places.includes(data.places[feature.places[0]]));
const groupOf = ({kind, name, places: [first]}) => [...groups.values()].find(group => group.kind === kind && group.title === name && group.places.includes(data.places[first]));

function buildFrame(frame) {
  const bounds = L.latLngBounds(data.places.map(place => latLng(place[frame])));
  const lines = frame === 'modern' ? [] : graticule(bounds);
  const coasts = L.polyline(data.coasts[frame].map(line => line.map(latLng)),
                            {...quiet, color: colours.coast, weight: frame === 'modern' ? 0.7 : 1.6});
  const marks = [...byImportance].reverse().map(place =>
    new Sign(latLng(place[frame]), {color: '#333', weight: 0.5, fillColor: colourOf(place), fillOpacity: 1, shape: place.sign})
      .on('click', () => go(frame, place)));
  return {bounds, lines, marks, layer: L.layerGroup([...groundOf(frame, lines), coasts, ...marks])};
}

const labelOf = place => place.title + place.marks;

/** The names of rivers, ranges and modern towns, each with the points at which it may stand. */
function landmarksOf(frame) {
  if (frame === 'modern')
    return [...data.modern.rivers.filter(river => river.rank < map.getZoom() + 1).map(river => [river.name, 'river', river.lines.flat()]),
            ...(map.getZoom() < 5 ? [] : data.modern.towns.map(town => [`× ${town.name.toUpperCase()}`, 'town', [town.at]]))];
  return data.features.filter(feature => feature.main && map.getZoom() >= 4).map(feature => [feature.name, feature.kind, feature.places.slice(1).map((index, k) =>
    [0, 1].map(axis => (data.places[index][frame][axis] + data.places[feature.places[k]][frame][axis]) / 2)), feature]);
}

/** The place whose mark is under the pointer, though another's name may lie over it. */
function markAt(event) {
  const at = map.mouseEventToContainerPoint(event);
  return byImportance.find(place => map.latLngToContainerPoint(latLng(place[state.frame])).distanceTo(at) < 4);
}

function drawLabels() {
  const view = map.getBounds(), size = map.getSize(), taken = [];
  const add = (at, text, kind, margin, subject) => {
    const {x, y} = map.latLngToContainerPoint(at);
    const box = L.bounds([x - margin, y - 7 - margin], [x + 8 + (kind.includes('great') ? 7.2 : 6.2) * text.length + margin, y + 7 + margin]);
    if (box.max.x > size.x + margin || taken.some(other => other.intersects(box))) return;
    taken.push(box);
    const icon = L.divIcon({html: element('span', text), className: `label ${kind}`, iconSize: null, iconAnchor: [-6, 7]});
    labels.addLayer(L.marker(at, {interactive: Boolean(subject), icon, keyboard: false}).on('click', event => go(state.frame, markAt(event.originalEvent) ?? subject())));
  };
  labels.clearLayers();
  const corner = map.containerPointToLatLng([0, size.y - 10]);
  for (const [from, to] of frames[state.frame].lines) {
    const meridian = from[1] === to[1], at = meridian ? [corner.lat, from[1]] : [from[0], corner.lng];
    if (view.pad(0.01).contains(at)) add(at, `${from[meridian ? 1 : 0]}°`, 'degrees', 6);
  }
  // What is chosen is named first, and whatever its importance.
  const chosen = new Set(state.group?.places.filter(place => place.label) ?? (state.place ? [state.place] : []));
  const visible = [...byImportance.filter(place => chosen.has(place)), ...byImportance.filter(place => place.label && !chosen.has(place))]
    .filter(place => view.contains(latLng(place[state.frame])));
  for (const place of visible) {
    if (taken.length >= 220) break;
    if (chosen.has(place) || place.importance >= (state.group ? 4 : visible.length > 2000 ? 2 : 0))
      add(latLng(place[state.frame]), labelOf(place), place.by + (place.importance >= 4 ? ' great' : ''), visible.length > 600 && !chosen.has(place) ? 4 : 0, () => place);
  }
  for (const [name, kind, points, feature] of landmarksOf(state.frame)) {
    const inView = points.map(latLng).filter(at => view.contains(at));
    if (name && inView.length && taken.length < 260) add(inView[inView.length >> 1], name, kind, kind === 'town' ? 4 : 0, feature && (() => groupOf(feature)));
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

/** Marks the chosen place or group, and returns what must be in view of it. */
function drawSelection() {
  const {frame, place, group} = state, red = {...quiet, color: colours.chosen, weight: 2};
  selection.clearLayers();
  if (group) {
    const points = group.places.map(own => latLng(own[frame]));
    // On the modern map a river is marked along today's course, if that is known, and otherwise through its points.
    const modern = frame === 'modern' ? data.modern.rivers.filter(river => group.modern.includes(river.name) &&
      river.lines.flat().some(at => L.latLngBounds(points).pad(0.1).contains(latLng(at)))).flatMap(river => river.lines) : [];
    const lines = modern.length ? modern : linesOf(group).map(feature => feature.places.map(index => data.places[index][frame]));
    selection.addLayer(L.polyline(lines.map(line => line.map(latLng)), {...red, weight: 3, opacity: 0.6}));
    for (const at of points) selection.addLayer(L.circleMarker(at, {...red, weight: 1, radius: 7, fill: false}));
    return L.latLngBounds(points);
  }
  if (!place) return null;
  const at = latLng(place[frame]);
  const beside = frame !== 'modern' ? [] : place.ellipse ? ellipseOf(place) : [latLng(place.computed)];
  selection.addLayer(beside.length > 1 ? L.polygon(beside, {...red, fillOpacity: 0.08})
    : L.polyline([at, ...beside], {...red, weight: 1, dashArray: '4'}));
  selection.addLayer(L.circleMarker(at, {...red, radius: 9, fill: false}));
  return L.latLngBounds([[at[0] - 1.5, at[1] - 1.5], [at[0] + 1.5, at[1] + 1.5], ...beside]);
}
