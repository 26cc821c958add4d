// The search for places, provinces, rivers and ranges.
'use strict';

const plain = text => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().replace(/ς/g, 'σ').replace(/[^\p{L}\p{N}]+/gu, ' ').trim();

/** What Greek, Latin and English spellings of a word share, so that Nile finds Neilos. */
const stemmed = words => words.replace(/ph/g, 'f').replace(/(^|[^t])h/g, '$1').replace(/k/g, 'c').replace(/ou|[yv]/g, 'u').replace(/[ao][ie]/g, 'e')
  .replace(/ei/g, 'i').replace(/gg/g, 'ng').replace(/(.)\1/g, '$1').replace(/(\S{3,}?)i?[aeiou][smn]?(?= |$)/g, '$1');

function keyOf(names) {
  const words = names.filter(Boolean).map(plain), joined = list => `| ${list.join(' | ')} |`;
  return {words: joined(words), stems: joined(words.map(stemmed))};
}

let entries;

/** Each has what it leads to, its line, and its keys: its own names first, and then those that only lie near it. */
function makeEntries() {
  const lineOf = (place, site) => [place.title + site, place.passage, place.province].filter(Boolean).join(' · ');
  const siteIn = ({site, grade}) => !site?.name ? '' : grade === 'perhaps' ? `, perhaps ${site.name}` : ` = ${site.name}`;
  // A river is also known by the names of the sites at its mouth.
  const namesOf = group => [group.name, ...(group.kind === 'river' ? group.places.filter(place => place.kind === 'mouth' && place.title.includes(group.name))
    .flatMap(place => place.otherNames.map(name => name.replace(/ \(river\)| (fl\.|flumen|river)$/i, ''))) : [])];
  return [...[...groups.values()].map(group => ({
    subject: group, weight: group.places.length > 4 ? 3.5 : 1.5, key: keyOf(namesOf(group)),
    line: `${group.name} (${[group.kind, group.kind !== 'province' && group.places[0].province].filter(Boolean).join(', ')})`,
  })), ...data.places.flatMap(place => [
    {subject: place, weight: place.importance, line: lineOf(place, siteIn(place)), key: keyOf([place.id, place.title, place.title.split(', ')[0], ...place.names, ...place.otherNames])},
    ...place.nearby.map(names => ({subject: place, weight: -1, line: lineOf(place, `, near ${names[0]}`), key: keyOf(names)})),
    ...(place.grade === 'perhaps' ? [{subject: place, weight: -2, line: lineOf(place, siteIn(place)), key: keyOf([place.site.name])}] : []),
  ])];
}

function findHits(text) {
  const wanted = plain(text), stem = stemmed(wanted), cited = /^\d+( \d+)+$/.test(wanted) && wanted.replace(/ /g, '.');
  const fitOf = ({key, subject, weight}) => {
    if (cited && weight >= 0 && `${subject.passage}.`.startsWith(`${cited}.`)) return 0;
    const fits = [key.words.includes(`| ${wanted} |`), stem.length > 2 && key.stems.includes(`| ${stem} |`), key.words.includes(` ${wanted} `),
                  key.words.includes(` ${wanted}`), key.words.includes(wanted)];
    return fits.indexOf(true);
  };
  // A great river or town of nearly that name comes before an obscure place of exactly that name.
  const rankOf = ([fit, {weight}]) => cited ? fit : (fit < 2 ? 1.6 * fit : 10 * fit) - weight;
  const hits = (entries ??= makeEntries()).map(entry => [fitOf(entry), entry]).filter(([fit]) => wanted && fit >= 0);
  const found = hits.sort((a, b) => rankOf(a) - rankOf(b)).slice(0, 80).map(hit => hit[1]);
  return found.filter((entry, k) => found.findIndex(other => other.subject === entry.subject) === k).slice(0, 40);
}

function listHits() {
  const text = byId('search').value, hits = findHits(text);
  byId('hits').replaceChildren(...hits.map(({subject, line}) => {
    const button = element('button', line);
    button.addEventListener('click', () => {
      byId('search').value = '';
      byId('hits').replaceChildren();
      go(state.frame, subject);
      byId('place').focus({preventScroll: true});
    });
    return button;
  }));
  if (text.trim() && !hits.length) byId('hits').append(element('p', 'No place has such a name.'));
}

function moveThroughHits(event) {
  const stops = [byId('search'), ...byId('hits').querySelectorAll('button')], at = stops.indexOf(event.target);
  const step = {ArrowDown: 1, ArrowUp: -1}[event.key];
  if (step) stops[at + step]?.focus();
  else if (event.key === 'Enter' && at === 0) stops[1]?.click();
  else return;
  event.preventDefault();
}
