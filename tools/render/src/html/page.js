// The list of theorems, the page of one, and the links between them.
// A link is `#address`, followed by `/block/1`, `/step/1/7`, `/witness/0` or `/type/0`.

const index = readJson('index');
const byAddress = new Map(index.claims.map((claim) => [claim.address, claim]));
const byPosition = new Map(index.claims.map((claim) => [claim.position, claim]));
const listed = index.claims.filter((claim) => !claim.repeated).sort((a, b) => b.own - a.own);
// Blocks start open until they hold this many steps.
const OPEN_STEPS = 1500;
// The definitions of all the types on the page, each after those that it uses.
const allTypes = readJson('types');

// The positions in `allTypes` of the types that these names lead to, directly or not.
function typesBehind(names) {
  const found = new Set();
  const add = ([, place]) => place?.type !== undefined && found.add(place.type);
  names.forEach(add);
  for (const type of found) {
    allTypes[type].filter(Array.isArray).forEach(add);
    // The members of a `type rec` stay together.
    if (allTypes[type][0] === 'and ') found.add(type - 1);
    if (allTypes[type + 1]?.[0] === 'and ') found.add(type + 1);
  }
  return [...found].sort((a, b) => a - b);
}

// Leads to the claim or lemma at this position, if it is on the page.
function claimLink(position, text) {
  const claim = byPosition.get(position);
  return claim ? html('a', { class: 'to-claim', href: `#${claim.address}`, title: claim.text }, text) : text;
}

// Program text stands between backquotes. A lemma is quoted as `minus~1 : A`.
function words(text) {
  return text.split('`').map((part, i) => {
    if (i % 2 === 0) return part;
    const lemma = byAddress.get(/^\S*~\d+(?= : )/.exec(part)?.[0]);
    return html('code', {}, lemma ? [claimLink(lemma.position, lemma.address), part.slice(lemma.address.length)] : part);
  });
}

class ProofPage {
  constructor(claim) {
    this.claim = claim;
    this.proof = readJson(`proof-${claim.proof}`);
    const { blocks, calls, witnesses, names } = this.proof;
    const types = typesBehind(names);
    this.typeRanks = new Map(types.map((type, rank) => [type, rank]));
    const definitions = (all) => new LazyList(all.length,
      (i) => html('div', { class: 'definition' }, html('code', {}, this.pieces(all[i]))));
    this.views = [];
    this.budget = OPEN_STEPS;
    this.lists = {
      block: new LazyList(blocks.length, (i) => this.block(i)),
      witness: definitions(witnesses),
      type: definitions(types.map((type) => allTypes[type])),
    };
    const section = (name, title, ...content) =>
      html('section', { class: name }, html('h3', {}, title), content);
    this.node = html('article', {},
      html('div', { class: 'overview' },
        html('div', { class: 'about' }, this.heading(),
          types.length > 0 && html('div', { class: 'types' }, this.lists.type.node),
          this.proof.why && section('why', 'Why it terminates', this.why())),
        calls.length > 0 && section('graph', 'Call graph', drawGraph(this))),
      section('derivation', ['Derivation', this.foldButtons()], this.lists.block.node),
      witnesses.length > 0 && section('witnesses', 'Witnesses', this.lists.witness.node),
      calls.length > 0 && section('calls', 'Calls',
        html('p', {}, 'Rows are the caller’s ordinals and columns the callee’s. '
          + '−1: the column is below the row; 0: it is at most the row; ∞: nothing is claimed.'),
        new LazyList(calls.length, (i) => drawCall(this, calls[i])).node));
  }

  heading() {
    const { claim, proof } = this;
    const shown = byPosition.get(claim.proof);
    const steps = proof.blocks.reduce((sum, block) => sum + block.steps.length, 0);
    return [
      html('h2', {}, claim.address, claim.aborts
        ? html('span', { class: 'badge warning' }, `verified, but assumes abort${claim.byValue ? ' and call by value' : ''}`)
        : html('span', { class: 'badge' }, claim.byValue ? '✓ verified; assumes call by value' : '✓ verified')),
      html('p', {}, `${count(proof.blocks.length, 'block')}, ${count(steps, 'step')} · identity `,
        html('code', { class: 'identity', title: proof.identity }, proof.identity)),
      claim.owner !== null && html('p', {}, 'A lemma: another type for ',
        claimLink(claim.owner, claim.address.replace(/~\d+$/, '')), '.'),
      shown !== claim && html('p', {}, `The same theorem as ${shown.address}, in whose names it is shown.`),
      proof.borrowed_names && html('p', {}, words(proof.borrowed_names)),
      html('pre', { class: 'statement' }, html('b', {}, this.phrase(proof.claim)),
        proof.term !== null && [' =\n', this.phrase(proof.term)]),
    ];
  }

  // The calls of a member are steps of its group.
  why() {
    const { proof, paragraphs } = this.proof.why;
    const home = proof === this.claim.proof ? this.claim : byPosition.get(proof);
    const point = ({ text, call }) => html('li', {}, words(text), call && home && [' ',
      html('a', { href: `#${home.address}/step/${call.join('/')}` }, `step ${call[1]}`)]);
    return [
      paragraphs.map(({ summary, points }) => [html('p', {}, words(summary)), html('ul', {}, points.map(point))]),
      this.claim.aborts && html('p', { class: 'assumption' }, words('It assumes `abort`, and may stop there.')),
      home && home !== this.claim && html('p', {}, 'The call graph is that of ', claimLink(proof, 'its group'), '.'),
    ];
  }

  foldButtons() {
    const button = (label, onclick) => html('button', { onclick }, label);
    return [
      button('Unfold all', () => this.views.filter((view) => view.node.open)
        .forEach((view) => view.foldWhere(() => false))),
      button('Close blocks', () => this.views.forEach((view) => { view.node.open = false; })),
    ];
  }

  block(number) {
    const view = new BlockView(this, number);
    this.views.push(view);
    if (this.budget > 0) view.open();
    this.budget -= view.steps.length;
    return view.node;
  }

  href(place) { return `#${this.claim.address}/${place}`; }

  link(place, text, attributes = {}) {
    return html('a', { href: this.href(place), ...attributes }, text);
  }

  blockLink(number) { return this.link(`block/${number}`, `block ${number}`, { class: 'to-block' }); }

  phrase(id) { return this.pieces(this.proof.phrases[id]); }

  phrases(ids) { return joined(ids.map((id) => this.phrase(id)), ', '); }

  pieces(pieces) {
    return pieces.map((piece) => (typeof piece === 'string' ? piece : this.name(piece)));
  }

  // A proof's names are numbered. Those in a type are written in place.
  resolve(name) { return Array.isArray(name) ? name : this.proof.names[name]; }

  name(name) {
    const [text, place] = this.resolve(name);
    if (!place) return text;
    const [[kind, i]] = Object.entries(place);
    if (kind === 'claim') return claimLink(i, text);
    const definition = (kind === 'type' ? allTypes : this.proof.witnesses)[i];
    const spell = (piece) => (typeof piece === 'string' ? piece : this.resolve(piece)[0]);
    const onmouseenter = (event) => { event.target.title = definition.map(spell).join(''); };
    const rank = kind === 'type' ? this.typeRanks.get(i) : i;
    return this.link(`${kind}/${rank}`, text, { class: `to-${kind}`, onmouseenter });
  }

  // Builds and returns the element that a link leads to.
  find([kind, first, second]) {
    const listName = kind === 'step' ? 'block' : kind;
    const found = Object.hasOwn(this.lists, listName) && this.lists[listName].reach(Number(first));
    if (!found || listName !== 'block') return found;
    return this.views[Number(first)].reveal(kind === 'step' ? Number(second) : -1);
  }
}

let page;
let matches;
let matchList;

function markCurrent() {
  document.querySelector('[aria-current]')?.removeAttribute('aria-current');
  const isCurrent = (claim) => claim === page?.claim
    || (page?.claim.repeated && claim.proof === page.claim.proof);
  const position = matches.findIndex(isCurrent);
  if (position < 0) return;
  const item = matchList.reach(position);
  item.setAttribute('aria-current', 'page');
  item.scrollIntoView({ block: 'nearest' });
}

function search() {
  const terms = byId('search').value.toLowerCase().split(/\s+/).filter(Boolean);
  const name = (claim) => claim.address.toLowerCase();
  const searched = (claim) => `${name(claim)} ${claim.text.toLowerCase()}${claim.aborts ? ' assumes abort' : ''}`;
  const rank = (claim) => (terms.includes(name(claim)) ? 0 : 2 - terms.some((word) => name(claim).includes(word)));
  matches = listed
    .filter((claim) => terms.every((word) => searched(claim).includes(word)))
    .sort((a, b) => rank(a) - rank(b));
  matchList = new LazyList(matches.length, (i) => {
    const { address, text, aborts, own } = matches[i];
    const startsSupport = terms.length === 0 && !own && matches[i - 1]?.own;
    return html('a', { href: `#${address}`, title: text, class: startsSupport ? 'starts-support' : '' },
      html('b', {}, address, aborts && html('span', { class: 'badge warning' }, 'abort')),
      html('code', {}, text.replace(/^((val|lemma) \S+ :|check|eval) /, '')));
  });
  byId('claims').replaceChildren(matchList.node);
  byId('found').textContent = terms.length > 0 ? `${matches.length} of ${listed.length}` : '';
  if (terms.length === 0) markCurrent();
}

function navigate() {
  const [address, ...place] = location.hash.slice(1)
    .replaceAll('%40', '@').replaceAll('%27', "'").replaceAll('%7E', '~').split('/');
  const claim = address ? byAddress.get(address) : byPosition.get(index.start);
  if (!claim) {
    page = undefined;
    byId('proof').replaceChildren(html('p', {}, address ? 'No such claim is on this page.' : 'The certificate holds no claim.'));
    return;
  }
  if (claim !== page?.claim) {
    page = new ProofPage(claim);
    byId('proof').replaceChildren(page.node);
    document.title = `${claim.address} · ${index.title}`;
    markCurrent();
    scrollTo(0, 0);
  }
  document.querySelector('.target')?.classList.remove('target');
  const target = place.length > 0 && page.find(place);
  if (target) {
    target.classList.add('target');
    target.scrollIntoView({ block: place[0] === 'block' ? 'start' : 'center' });
  }
}

byId('title').textContent = index.title;
byId('summary').textContent = [
  count(index.theorems, 'theorem'), index.lemmas > 0 && count(index.lemmas, 'lemma'),
  count(index.blocks, 'block'), count(index.steps, 'step'),
].filter(Boolean).join(' · ');
const assuming = listed.filter((claim) => claim.aborts && claim.owner === null).length;
if (assuming > 0) {
  byId('summary').append(' ', html('span', { class: 'badge warning' }, `${assuming} assuming abort`));
}
byId('search').oninput = search;
byId('search').onkeydown = (event) => {
  if (event.key === 'Enter' && matches.length > 0) location.hash = matches[0].address;
};
addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === byId('search')) return;
  event.preventDefault();
  byId('search').select();
});
addEventListener('hashchange', navigate);
// Following the link that is already in the address bar changes no hash.
addEventListener('click', (event) => {
  if (event.target.closest('a')?.getAttribute('href') === location.hash) navigate();
});
search();
navigate();
