// One block, as an outline that folds: each conclusion, then its premises.

const MAX_INDENT = 24;

class BlockView {
  constructor(page, number) {
    this.page = page;
    this.number = number;
    this.block = page.proof.blocks[number];
    this.steps = this.block.steps.map(
      ([rule, context, term, left, type, choices, premises, callee, remark, lemma]) =>
        ({ rule, context, term, left, type, choices, premises, callee, remark, lemma }));
    this.body = html('div', { class: 'steps' });
    this.node = html('details', { class: 'block', ontoggle: () => this.node.open && this.open() },
      this.heading(), this.body);
  }

  heading() {
    const { sequent, ordinals, parameters } = this.block;
    const list = (word, some) =>
      some.length > 0 && [html('i', {}, word), this.page.phrases(some)];
    return html('summary', {},
      html('b', {}, `block ${this.number}`),
      html('code', {},
        sequent === null ? html('i', {}, 'the statement') : this.page.phrase(sequent),
        list(' at ', ordinals.slice(0, parameters)),
        list(' carrying ', ordinals.slice(parameters))),
      html('small', {}, count(this.steps.length, 'step')));
  }

  open() {
    this.node.open = true;
    if (this.rows) return;
    this.rows = this.outline();
    // The typing steps follow the program, so they come first; subtyping unfolds on demand.
    this.foldWhere((row) => row.parent && this.steps[row.step].left !== null
      && this.steps[row.parent.step].left === null);
  }

  // A shared step is spelled out once, so there are no more rows than premises.
  outline() {
    const rows = [];
    this.rowOf = [];
    for (const root of this.block.roots) {
      const pending = [{ step: root, indent: 0 }];
      while (pending.length > 0) {
        const row = pending.pop();
        row.index = rows.push(row) - 1;
        row.below = 0;
        row.repeat = row.step in this.rowOf;
        if (row.repeat) continue;
        this.rowOf[row.step] = row;
        const { premises } = this.steps[row.step];
        const forks = premises.length > 1;
        for (const step of premises.slice().reverse()) {
          pending.push({ step, parent: row, indent: row.indent + forks, starts: forks });
        }
      }
    }
    for (const row of rows.slice().reverse()) {
      if (row.parent) row.parent.below += row.below + 1;
    }
    return rows;
  }

  foldWhere(test) {
    for (const row of this.rows) row.folded = row.below > 0 && Boolean(test(row));
    this.draw();
  }

  draw() {
    const built = this.list ? this.list.built : 1;
    this.visible = [];
    for (let i = 0; i < this.rows.length; i += 1 + (this.rows[i].folded ? this.rows[i].below : 0)) {
      this.visible.push(this.rows[i]);
    }
    this.list = new LazyList(this.visible.length, (i) => this.line(this.visible[i]));
    this.list.grow(built);
    this.body.replaceChildren(this.list.node);
  }

  toggle(row) {
    row.folded = !row.folded;
    this.draw();
    this.list.reach(this.visible.indexOf(row)).querySelector('button').focus({ preventScroll: true });
  }

  reveal(step) {
    this.open();
    const row = this.rowOf[step];
    if (!row) return this.node;
    for (let above = row.parent; above; above = above.parent) above.folded = false;
    this.draw();
    return this.list.reach(this.visible.indexOf(row));
  }

  line(row) {
    const { page } = this;
    const step = this.steps[row.step];
    const [rule, meaning] = index.rules[step.rule];
    const sign = (text) => html('span', { class: 'sign' }, text);
    const toggle = row.below === 0 ? html('span', { class: 'fold' }) : html('button', {
      class: 'fold',
      'aria-expanded': !row.folded,
      'aria-label': `Premises of step ${row.step}`,
      onclick: () => this.toggle(row),
    });
    const kind = step.callee !== null ? 'call' : step.left === null ? 'typing' : 'subtyping';
    return html('div', { class: `step ${kind}${row.starts ? ' starts' : ''}` },
      page.link(`step/${this.number}/${row.step}`, String(row.step), { class: 'number' }),
      html('span', { class: 'guides', style: `--indent: ${Math.min(row.indent, MAX_INDENT)}` }),
      toggle,
      html('span', { class: 'rule', title: meaning }, rule),
      html('code', {},
        page.phrase(step.context), sign(page.proof.phrases[step.context].length ? ' ⊢ ' : '⊢ '),
        page.phrase(step.term),
        step.left === null ? sign(' : ') : [sign(' ∈ '), page.phrase(step.left), sign(' ⊆ ')],
        page.phrase(step.type), this.remark(row, step)));
  }

  remark(row, step) {
    const { page } = this;
    const note = (...content) => [' ', html('span', { class: 'remark' }, content)];
    const choices = page.phrases(step.choices);
    if (step.callee !== null) {
      return note(page.blockLink(step.callee), choices.length > 0 && [' at ', choices]);
    }
    if (step.lemma !== null) return note(claimLink(step.lemma, page.phrase(step.remark)));
    if (row.repeat && step.premises.length > 0) {
      return note(page.link(`step/${this.number}/${row.step}`, 'as above'));
    }
    return [choices.length > 0 && note(choices), step.remark !== null && note(page.phrase(step.remark)),
      row.folded && note(`+${count(row.below, 'step')}`)];
  }
}
