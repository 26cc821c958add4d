// Leads from a report's search and links to the row or the section that has their key, and unfolds it.
'use strict';

const search = new Search(JSON.parse(document.getElementById('data').textContent));

function reveal() {
  const key = new URLSearchParams(location.hash.slice(1)).get('place');
  const target = [...document.querySelectorAll('[data-key]')].find(node => node.dataset.key === key);
  document.querySelector('.found')?.classList.remove('found');
  for (let node = target; node; node = node.parentElement) if (node.tagName === 'DETAILS') node.open = true;
  target?.classList.add('found');
  target?.scrollIntoView({block: target.tagName === 'TR' ? 'center' : 'start'});
}

search.attach(document.getElementById('search'), document.getElementById('hits'), key => {
  location.hash = new URLSearchParams({place: key});
  reveal();
});
addEventListener('hashchange', reveal);
reveal();
