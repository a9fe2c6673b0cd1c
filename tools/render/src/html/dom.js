// Small helpers. A certificate's text only ever enters the page as text nodes.

const byId = (id) => document.getElementById(id);
const readJson = (id) => JSON.parse(byId(id).textContent);
const count = (n, noun) => `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`;

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) node[name] = value;
    else node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child) node.append(child);
  }
  return node;
}

const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

const joined = (items, separator) => items.map((item, i) => [i ? separator : '', item]);

// A list that builds its items a batch at a time. `reach(i)` builds item i and returns it.
class LazyList {
  static BATCH = 400;

  constructor(length, build) {
    this.length = length;
    this.build = build;
    this.items = html('div', { class: 'items' });
    this.more = html('button', { class: 'more', onclick: () => this.grow(this.built + 1) });
    this.node = html('div', {}, this.items, this.more);
    this.built = 0;
    this.grow(1);
  }

  grow(wanted) {
    const end = Math.min(this.length, Math.ceil(wanted / LazyList.BATCH) * LazyList.BATCH);
    while (this.built < end) this.items.append(this.build(this.built++));
    this.more.hidden = this.built === this.length;
    this.more.textContent = `Show more (${(this.length - this.built).toLocaleString('en')} left)`;
  }

  reach(i) {
    this.grow(i + 1);
    return this.items.children[i];
  }
}
