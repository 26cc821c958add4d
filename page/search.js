// The search of the atlas and of the reports. Its entries and its rules come from the plugin's search_index.cpp, which ranks the panel's hits alike.
'use strict';

class Search {
  constructor(rules) {
    this.rules = rules;
    this.citation = new RegExp(rules.citation, 'u');
  }

  static keyOf(name) {
    return ` ${name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().replace(/ς/g, 'σ').replace(/[^\p{L}\p{N}]+/gu, ' ').trim()} `;
  }

  stemsOf(words) {
    this.patterns ??= this.rules.stemRules.map(([pattern, replacement]) => [new RegExp(pattern, 'g'), `$1${replacement}`]);
    return this.patterns.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), words);
  }

  passageIn(text) {
    const numberIn = numeral => +numeral || [...numeral.toLowerCase()].map(letter => ({i: 1, v: 5, x: 10})[letter])
      .reduce((sum, value, k, all) => sum + (value < all[k + 1] ? -value : value), 0);
    const [found, arabic, roman, chapter, first = 0, last = 0] = this.citation.exec(text) ?? [];
    return found && {chapter: `${numberIn(arabic ?? roman)}.${numberIn(chapter)}`, first: +first, last: Math.max(first, last)};
  }

  /** They are prepared when they are first needed, so that the page opens at once. */
  get entries() {
    return this.prepared ??= this.rules.entries.map(([key, line, weight, list, passages]) => {
      let remoteness = 0;
      const names = list.flatMap(text => typeof text === 'number' ? (remoteness = text, []) : [{text, remoteness, words: Search.keyOf(text)}]);
      for (const name of names) name.stems = this.stemsOf(name.words);
      return {key, line, weight, names, passages: passages.map(([text, siglum]) => ({text, siglum, ...this.passageIn(text)}))};
    });
  }

  wantedFor(text) {
    const words = Search.keyOf(text), stems = this.stemsOf(words);
    return this.rules.fits.map(fit => ({...fit, key: fit.byStem ? stems : words}))
      .filter(({key, shortest}) => key.trim().length >= shortest)
      .map(fit => ({...fit, key: {part: fit.key.trim(), beginning: fit.key.slice(0, -1)}[fit.extent] ?? fit.key}));
  }

  /** Each hit has its entry's key and a line. The best first. */
  find(text) {
    const typed = text.trim(), cited = this.passageIn(typed), wanted = cited ? [] : this.wantedFor(typed);
    const order = (a, b) => a.tier - b.tier || b.score - a.score;
    return this.entries.flatMap(({key, line, weight, names, passages}) => {
      const offers = key.toLowerCase() === typed.toLowerCase() ? [{found: '', tier: 0, score: this.rules.scoreOfAnId}] : [];
      for (const own of cited ? passages : [])
        if (own.chapter === cited.chapter && (!own.first || !cited.first || (own.first <= cited.last && cited.first <= own.last)))
          offers.push({found: own.siglum && `${own.text} in ${own.siglum}`, tier: 0, score: own.siglum ? 0 : 1});
      for (const name of names) {
        const fit = wanted.find(own => {
          const held = own.byStem ? name.stems : name.words;
          return own.extent === 'whole' ? held === own.key : held.includes(own.key);
        });
        if (fit) offers.push({found: name.text, tier: fit.tier, score: weight - name.remoteness - fit.penalty});
      }
      return offers.sort(order).slice(0, 1).map(best => ({...best, key, line: line.includes(best.found) ? line : `${line} — ${best.found}`}));
    }).sort(order);
  }

  excuseFor(text) {
    const cited = this.passageIn(text.trim());
    if (!cited) return 'No place has such a name.';
    const sections = this.entries.map(entry => entry.passages[0]).filter(own => own?.chapter === cited.chapter).map(own => own.first);
    return !sections.length ? `No place here is from chapter ${cited.chapter}.` : 'No place has that passage. In this edition, ' +
      `chapter ${cited.chapter} has places in sections ${Math.min(...sections)} to ${Math.max(...sections)}.`;
  }

  /** Lists the hits for what is typed into the field. `open` gets the key of the one that is chosen. */
  attach(field, list, open) {
    const made = (tag, text, click) => {
      const node = Object.assign(document.createElement(tag), {textContent: text});
      node.addEventListener('click', click);
      return node;
    };
    const show = most => {
      const hits = this.find(field.value);
      list.replaceChildren(...hits.slice(0, most).map(({key, line}) => made('button', line, () => {
        field.value = '';
        list.replaceChildren();
        open(key);
      })));
      if (hits.length > most) list.append(made('button', `These are the first ${most} of ${hits.length}. Show more…`, () => {
        show(5 * most);
        list.children[most].focus();
      }));
      if (field.value.trim() && !hits.length) list.append(made('p', this.excuseFor(field.value)));
    };
    field.addEventListener('input', () => {
      show(40);
      list.scrollTop = 0;
    });
    for (const part of [field, list]) part.addEventListener('keydown', event => {
      const stops = [field, ...list.querySelectorAll('button')], at = stops.indexOf(event.target);
      const step = {ArrowDown: 1, ArrowUp: -1}[event.key];
      if (step) stops[at + step]?.focus();
      else if (event.key === 'Enter' && at === 0) stops[1]?.click();
      else return;
      event.preventDefault();
    });
  }
}
