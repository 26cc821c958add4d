// One place, or one province, river or range, in words.
'use strict';

function degreesAndMinutes(value) {
  const minutes = Math.round(Math.abs(value) * 60);
  return `${value < 0 ? '−' : ''}${Math.floor(minutes / 60)}°${String(minutes % 60).padStart(2, '0')}′`;
}

const ancientWords = ([lon, lat]) => `longitude ${degreesAndMinutes(lon)}, latitude ${degreesAndMinutes(lat)}`;
const modernWords = ([lon, lat], digits) =>
  `${Math.abs(lat).toFixed(digits)}°${lat < 0 ? 'S' : 'N'} ${Math.abs(lon).toFixed(digits)}°${lon < 0 ? 'W' : 'E'}`;
/** Few fonts have the signs for a half and two thirds, so they are written as printed editions have them. */
const inCommonType = text => text.replace(/\u{10175}/gu, '∠').replace(/\u{10177}/gu, 'γο');
const siteOf = ({name, link: address}) => /^https?:\/\//.test(address) ? link(address, name || address) : name || 'a point on the map';
const chanceOf = site => site.percent ? ` (probability ${site.percent}%)` : '';

function agreementOf({miss: [km, percent]}) {
  return percent ? `It lies ${km} km from where its neighbours put the place, and ${percent}% of right sites lie as far off or farther.`
    : `It contradicts its neighbours: it lies ${km} km from where they put the place, and fewer than 1% of right sites lie so far off.`;
}

function howLocated(place) {
  const {site, grade} = place, who = place.decidedBy ? ` (${place.decidedBy})` : '';
  const doubt = site?.name.includes('?') ? ' The question mark is the doubt of the gazetteer\'s editors.' : '';
  if (grade === 'unidentified') return ['It is not identified in this study.'];
  if (grade === 'perhaps') return ['It is not identified in this study. Perhaps it is ', siteOf(site), `${chanceOf(site)}.${doubt}`];
  if (grade === 'scholar') return ['A scholar has identified it with ', siteOf(site), `${who}.${doubt}`];
  if (grade === 'accepted') return ['Its match with ', siteOf(site), ` has been accepted${who}.${doubt}`];
  return ['A machine has matched it with ', siteOf(site),
          `${chanceOf(site)}. ${grade === 'doubtful' ? 'The match is doubtful, and nobody' : 'Nobody'} has checked it.${doubt}`];
}

function whereItIs(place) {
  if (!place.ellipse) return modernWords(place.modern, 3);
  const [major, minor, azimuth] = place.ellipse;
  return `Predicted at ${modernWords(place.modern, 2)}. With a probability of ${data.percent}% it lies within an ellipse that ` +
    `reaches ${major} km along the bearing ${azimuth}° and ${minor} km across it.`;
}

function citationOf(place, address) {
  // The folder of a page that is not published yet is nobody else's business.
  const shown = location.protocol === 'file:' ? address.slice(address.split('#')[0].lastIndexOf('/') + 1) : address;
  const text = element('span', `Ptolemy, Geography${place.passage && ` ${place.passage}`}${data.edition && ` (${data.edition})`}, “${place.title}”. ` +
                       `In: ${data.title}, made with Ptolemy Rectifier ${data.version}, place ${place.id}. `, link(address, shown));
  const button = element('button', 'Copy');
  button.addEventListener('click', () => {
    // A page that is opened from a file may not write to the clipboard in any newer way.
    getSelection().selectAllChildren(text);
    button.textContent = document.execCommand('copy') ? 'Copied' : 'Selected';
  });
  return [text, ' ', button];
}

function describePlace(place) {
  const list = element('dl');
  const add = (term, ...content) => content[0] && list.append(element('dt', term), element('dd', ...content));
  const index = data.places.indexOf(place), address = new URL(addressOf('modern', place), location.href).href;
  const neighbours = [['after ', data.places[index - 1]], ['before ', data.places[index + 1]]].filter(entry => entry[1]);
  const others = place.candidates.filter(own => own.name !== place.site?.name || own.link !== place.site.link);
  const nearby = place.nearby.map(names => names[0]).filter(name => !place.candidates.some(own => own.name === name));
  add('Passage', place.passages ?? (place.passage && data.edition ? `${place.passage} in ${data.edition}` : place.passage));
  add('It stands under', place.heading);
  add('The text says', place.sentence);
  add(data.edition ? `The edition (${data.edition}) gives` : 'Ptolemy gives', `${ancientWords(place.edition ?? place.ancient)}, in his numerals ${inCommonType(place.numerals)}`);
  add('Other readings', place.variants);
  const used = {emended: 'Emended to', corrected: 'Corrected to'}[place.siglum];
  add(used ?? 'Reading used', place.edition && ancientWords(place.ancient) + (used || !place.siglum ? '' : ` (${place.siglum})`));
  add('With the turn undone', String(place.corrected) !== String(place.ancient) && ancientWords(place.corrected));
  add('Identification', ...howLocated(place));
  add('On the modern map', whereItIs(place));
  add('How the site fits', place.site?.miss && agreementOf(place.site));
  add('Evidence', place.evidence);
  add('Other candidates', ...others.map(own => element('div', siteOf(own), chanceOf(own), own.miss ? `. ${agreementOf(own)}` : '')));
  add('The gazetteer also has there', nearby.join('; '));
  add('Remark', inCommonType(place.remark));
  add('In the text', ...neighbours.flatMap(([word, other], k) => [(k ? ', ' : '') + word, link(addressOf(state.frame, other), other.title)]));
  add('Citation', ...citationOf(place, address));
  const about = [...place.names.filter(name => name !== place.title), place.kind, place.province, `id ${place.id}`];
  return [element('h2', place.title), element('p', about.filter(Boolean).join(' · ')), list];
}

function describeGroup({name, kind, places: members}) {
  return [element('h2', name), element('p', `Ptolemy gives ${members.length} points of this ${kind}.`),
          element('ul', ...members.map(place => element('li', link(addressOf(state.frame, place), `${place.passage} ${place.title}`.trim()))))];
}
