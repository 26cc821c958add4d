// One place, or one province, river or range, in words.
'use strict';

function degreesAndMinutes(value) {
  const minutes = Math.round(Math.abs(value) * 60);
  return `${value < 0 ? '−' : ''}${Math.floor(minutes / 60)}°${String(minutes % 60).padStart(2, '0')}′`;
}

const ancientWords = ([lon, lat]) => `longitude ${degreesAndMinutes(lon)}, latitude ${degreesAndMinutes(lat)}`;
const modernWords = ([lon, lat], digits) =>
  `${Math.abs(lat).toFixed(digits)}°${lat < 0 ? 'S' : 'N'} ${Math.abs(lon).toFixed(digits)}°${lon < 0 ? 'W' : 'E'}`;
/** Few fonts have the signs for a half, two thirds and zero, so they are written as printed editions have them. */
const inCommonType = text => text.replace(/\u{10175}/gu, '∠').replace(/\u{10177}/gu, 'γο').replace(/\u{1018A}/gu, 'ō');
const siteOf = ({name, link: address}) => /^https?:\/\//.test(address) ? link(address, name || address) : name || 'a point on the map';
const chanceOf = site => site.percent ? ` (probability ${site.percent}%)` : '';

function agreementOf({miss: [km, percent]}) {
  return percent ? `It lies ${km} km from where its neighbours put the place, and ${percent}% of right sites lie as far off or farther.`
    : `It contradicts its neighbours: it lies ${km} km from where they put the place, and fewer than 1% of right sites lie so far off.`;
}

function howLocated(place) {
  const {site, grade, certainty} = place, who = place.decidedBy && place.decidedBy !== place.source ? ` (${place.decidedBy})` : '';
  const doubt = site?.name.includes('?') ? ' The question mark is the doubt of the gazetteer\'s editors.' : '';
  if (place.decision === 'unknown') return [`Its site is held to be unknown${who}.`];
  if (grade === 'unidentified') return ['It is not identified in this study.'];
  if (grade === 'perhaps') return ['It is not identified in this study. Perhaps it is ', siteOf(site), `${chanceOf(site)}.${doubt}`];
  if (grade === 'scholar') return ['A scholar has identified it with ', siteOf(site), `${who}${certainty ? `, as ${certainty}` : ''}.${doubt}`];
  if (grade === 'accepted') return ['Its match with ', siteOf(site), ` has been accepted as ${certainty}${who}.${doubt}`];
  return ['A machine has matched it with ', siteOf(site),
          `${chanceOf(site)}. ${grade === 'doubtful' ? 'The match is doubtful, and nobody' : 'Nobody'} has checked it.${doubt}`];
}

const otherSite = own => element('div', siteOf(own), chanceOf(own), own.source ? `, after ${own.source}` : '', '. ',
                                 [own.note, own.miss && agreementOf(own)].filter(Boolean).join(' '));

function whereItIs(place) {
  if (!place.ellipse) return modernWords(place.modern, 3);
  const [major, minor, azimuth] = place.ellipse;
  return `Predicted at ${modernWords(place.modern, 2)}. With a probability of ${data.percent}% it lies within an ellipse that ` +
    `reaches ${major} km along the bearing ${azimuth}° and ${minor} km across it.`;
}

/** A place whose coordinates the main edition lacks is cited from another. */
const editionOf = place => place.cited ?? data.edition;

function citationOf(place, address) {
  // The folder of a page that is not published yet is nobody else's business.
  const shown = location.protocol === 'file:' ? address.slice(address.split('#')[0].lastIndexOf('/') + 1) : address;
  const text = element('span', `Ptolemy, Geography${place.passage && ` ${place.passage}`}${editionOf(place) && ` (${editionOf(place)})`}, “${place.title}”. ` +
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
  const steps = [['‹ Previous', data.places[index - 1]], ['Next ›', data.places[index + 1]]].filter(([, other]) => other)
    .map(([word, other]) => Object.assign(link(addressOf(state.frame, other), word), {title: `In the text: ${other.title}`}));
  const others = place.candidates.filter(own => own.name !== place.site?.name || own.link !== place.site.link);
  const nearby = place.nearby.filter(name => !place.candidates.some(own => own.name === name));
  add('Passage', place.passages ?? (place.passage && editionOf(place) ? `${place.passage} in ${editionOf(place)}` : place.passage));
  add('It stands under', place.heading);
  add('The text says', place.sentence);
  add(editionOf(place) ? `The edition (${editionOf(place)}) gives` : 'Ptolemy gives', `${ancientWords(place.edition ?? place.ancient)}, in his numerals ${inCommonType(place.numerals)}`);
  add('Other readings', place.variants);
  const used = {emended: 'Emended to', corrected: 'Corrected to'}[place.siglum];
  add(used ?? 'Reading used', place.edition && ancientWords(place.ancient) + (used || !place.siglum ? '' : ` (${place.siglum})`));
  add('Turned back', String(place.corrected) !== String(place.ancient) && ancientWords(place.corrected));
  add('Identification', ...howLocated(place));
  add('Source', place.source);
  add('Note', place.note);
  add('On the modern map', whereItIs(place));
  add('How the site fits', place.site?.miss && agreementOf(place.site));
  add('Evidence', place.evidence);
  add('Other candidates', ...others.map(otherSite));
  add('Rival identifications', ...(place.rivals ?? []).map(otherSite));
  add('Rejected', ...(place.rejected ?? []).map(otherSite));
  add('The gazetteer also has there', nearby.join('; '));
  add('Remark', inCommonType(place.remark));
  add('Citation', ...citationOf(place, address));
  const about = [...place.names.filter(name => name !== place.title), place.kind, place.province, `id ${place.id}`];
  return [element('header', element('h2', place.title), element('nav', ...steps)), element('p', about.filter(Boolean).join(' · ')), list];
}

function describeGroup({title, kind, places: members}) {
  return [element('h2', title), element('p', `Ptolemy gives ${members.length} points of this ${kind}.`),
          element('ul', ...members.map(place => element('li', link(addressOf(state.frame, place), `${place.passage} ${place.title}`.trim()))))];
}

function describeAtlas() {
  return [element('p', `About AD 150, Ptolemy gave coordinates for the places of ${data.part ? `his world, and this atlas has those of ${data.part}` : 'the known world'}. ` +
                  'The map shows each at the site that it is identified with, or else where its identified neighbours suggest that it lay.'),
          ...data.turned ? [element('p', '“Ptolemy\'s” is his own map. He has some lands turned out of their true direction, and “Turned back” is his map with those turns undone.')] : [],
          element('p', 'Choose a place on the map, or find it by its name or its passage.')];
}
