// Scenarios that use the page as a reader does: by typing and clicking.

const one = (selector) => document.querySelector(selector);
const every = (selector) => [...document.querySelectorAll(selector)];
const withText = (selector, text) => every(selector).find((node) => node.textContent.startsWith(text));
const failures = [];
addEventListener('error', (event) => failures.push(event.message));

function expect(condition, what) {
  if (!condition) throw new Error(`expected ${what}`);
}

const navigation = (start) => new Promise((resolve) => {
  addEventListener('hashchange', resolve, { once: true });
  start();
});

const follow = (link) => navigation(() => link.dispatchEvent(new MouseEvent('click', { bubbles: true })));

function type(text) {
  one('#search').value = text;
  one('#search').dispatchEvent(new Event('input'));
  return every('#claims b').map((name) => name.firstChild.textContent).join();
}

function isInView(node) {
  const { top } = node.getBoundingClientRect();
  return top >= 0 && top < innerHeight;
}

async function explore() {
  expect(type('') === 'add,sum,first,check@1,eval@1', 'every claim');
  expect(type('list(nat) FIR') === 'first', 'a search by name and type');
  expect(type('abort') === 'first' && one('#summary').textContent.endsWith('1 assuming abort'), 'what assumes abort');
  await follow(one('#claims a'));
  expect(one('h2').textContent.includes('assumes abort') && !one('h2 .badge:not(.warning)'), 'the assumption');
  type('sum');
  await navigation(() => one('#search').dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter' })));
  expect(one('.statement').textContent.startsWith('val sum : List(Nat) → Nat'), 'the statement');

  const rows = () => every('.step').length;
  const folded = rows();
  withText('button', 'Unfold all').click();
  const unfolded = rows();
  expect(unfolded > folded, 'more steps once unfolded');
  one('button.fold').click();
  expect(rows() < unfolded, 'fewer steps once folded');
  one('button.fold').click();
  expect(rows() === unfolded, 'the same steps again');

  for (const [selector, start] of [['.to-block', ''], ['.to-witness', ''], ['.to-type', 'type ']]) {
    const link = every(`.step ${selector}`).at(-1);
    await follow(link);
    expect(one('.target').textContent.startsWith(start + link.textContent), `the target of ${selector}`);
    expect(isInView(one('.target')), `the target of ${selector} in view`);
  }

  expect(every('svg .node').length === every('.block').length, 'a node per block');
  const decreasing = one('svg .less').closest('.matrix').querySelector('a');
  withText('button', 'Close blocks').click();
  await follow(decreasing);
  expect(one('.block[open] .step.call.target'), 'the call of a matrix');

  await follow(withText('.statement .to-claim', 'add'));
  expect(one('h2').firstChild.textContent === 'add', 'the page of a constant');
  await navigation(() => history.back());
  expect(one('h2').firstChild.textContent === 'sum' && one('.step.target'), 'the way back');
}

async function followLemma() {
  expect(one('h2').firstChild.textContent === 'f', 'the chosen claim first');
  expect(one('#summary').textContent.startsWith('1 theorem · 1 lemma'), 'the lemma counted apart');
  expect(withText('.step .rule', 'cases') && withText('.remark', 'on the argument'), 'the cases');
  await follow(withText('.step .rule', 'lemma').parentNode.querySelector('.remark a'));
  expect(one('.statement').textContent.startsWith('lemma pred~1 : '), 'the page of the lemma');
  expect(withText('.remark', 'skips Z'), 'the dead branch');
}

async function followTypes() {
  const types = () => every('.types .definition').map((node) => node.textContent).join('; ');
  await follow(withText('#claims a', 'v2'));
  expect(types() === 'type T0 = [Z]; type T1 = [C of T0]; type T2 = [C of T1]', 'all that T2 needs');
  await follow(one('.statement .to-type'));
  for (const name of ['T1', 'T0']) {
    await follow(every('.target .to-type').at(-1));
    expect(one('.target').textContent.startsWith(`type ${name} `), `the way to ${name}`);
  }
  await navigation(() => { location.hash = 'b'; });
  expect(types() === 'type rec A = [M of B | N]; and B = [M of A]', 'a whole group');
  await follow(withText('#claims a', 'last'));
  expect(types() === 'type T1 = [D]', 'the later meaning of a name');
}

async function readWhy() {
  expect(one('h2').firstChild.textContent === 'ack', 'the first claim of the file');
  expect(type('').startsWith('ack,even,odd,') && one('.starts-support'), 'the others after its own');
  expect(withText('svg .caption', 'ack m q') && withText('svg .size', 'n'), 'a labelled graph');
  await follow(withText('.why li', 'ack m q keeps m').querySelector('a'));
  expect(one('.step.call.target'), 'the step of a call');
  const stepOf = (call) => withText('svg .caption', call).closest('a').getAttribute('href');
  for (const call of ['ack p n', 'ack p (ack m q)']) {
    expect(stepOf(call) === withText('.why li', call).querySelector('a').getAttribute('href'), `the step of ${call}`);
  }
  await follow(withText('#claims a', 'odd'));
  await follow(withText('.why li', 'In odd').querySelector('a'));
  expect(one('.step.call.target') && withText('svg .node', '2: odd'), 'the step in the group');
}

async function stayText() {
  for (const link of every('#claims a')) {
    await follow(link);
    withText('button', 'Unfold all').click();
    expect(one('main').textContent.includes('<img src=x'), 'the markup as text');
    expect(!one('img') && document.title !== 'broken', 'no effect of the markup');
  }
}

async function stayLight() {
  await follow(withText('#claims a', 'deep'));
  withText('button', 'Unfold all').click();
  const shown = every('.step').length;
  expect(shown < 1000, 'part of a long derivation');
  one('.steps .more:not([hidden])').click();
  expect(every('.step').length > shown, 'more of it on request');
  await navigation(() => { location.hash = 'deep/step/0/0'; });
  expect(one('.target .number').textContent === '0', 'a link to a step that was not built');
}

async function report(scenario) {
  await scenario().catch((error) => failures.push(error.stack));
  document.documentElement.dataset.verdict = failures.join('; ') || 'passed';
}
