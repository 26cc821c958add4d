// What the page's other scripts share. Text from the data only ever becomes a text node, so it cannot become markup.
'use strict';

const data = JSON.parse(document.getElementById('data').textContent);
const byId = id => document.getElementById(id);
const places = new Map(data.places.map(place => [place.id, place]));
const state = {frame: null, place: null, group: null};

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

function link(address, text) {
  return Object.assign(element('a', text), {href: address, rel: 'noreferrer'});
}

/** Ptolemy's provinces, rivers and ranges, each with its places, by the key that an address has for it. */
const groups = new Map(data.groups.map(group => [group.key, {...group, places: group.ids.map(id => places.get(id))}]));

/** `subject` is a place, a group or nothing. */
const addressOf = (frame, subject) => '#' + new URLSearchParams(
  {...(subject && (subject.key ? {show: subject.key} : {place: subject.id})), ...(frame !== 'modern' && {frame})});

function go(frame, subject) {
  location.hash = addressOf(frame, subject);
}
