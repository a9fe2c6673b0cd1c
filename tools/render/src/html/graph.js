// The call graph and its size-change matrices.

const ENTRIES = { '<': ['−1', 'less'], '=': ['0', 'at-most'], '.': ['∞', 'unknown'] };

const LINE_HEIGHT = 18;

// The calls of an edge, above its matrix.
function drawCallBox(page, call, { centre: [x, y], size: [width, height] }) {
  const { blocks } = page.proof;
  const link = (step, ...parts) => svg('a', { href: page.href(`step/${call.from}/${step}`) }, parts);
  const { captions, matrix, margin, column } = call;
  const text = (kind, across, line, content) => svg('text',
    { class: kind, x: across, y: y - height / 2 + 2 + (line + 0.5) * LINE_HEIGHT }, content);
  const parts = [
    link(call.steps[0], svg('rect', { x: x - width / 2, y: y - height / 2, width, height })),
    captions.map(([step, caption], line) => link(step, text('caption', x, line, caption))),
  ];
  if (!matrix[0]) return parts;
  const first = captions.length + (margin > 0);
  const [inner, tall] = [matrix[0].length * column + 8, matrix.length * LINE_HEIGHT];
  const [left, top] = [x + (margin - inner) / 2 - 2, y + height / 2 - tall - 2];
  const middle = (i) => left + 4 + (i + 0.5) * column;
  return [
    parts,
    margin > 0 && [
      blocks[call.from].rows.map((name, i) => text('size', left - margin / 2, first + i, name)),
      blocks[call.to].rows.map((name, i) => text('size', middle(i), first - 1, name)),
    ],
    svg('path', { d: `M${left + 4},${top}h-4v${tall}h4M${left + inner - 4},${top}h4v${tall}h-4` }),
    matrix.map((entries, row) => Array.from(entries,
      (entry, i) => text(ENTRIES[entry][1], middle(i), first + row, ENTRIES[entry][0]))),
  ];
}

function drawGraph(page) {
  const { layout, calls } = page.proof;
  if (!layout) return html('p', {}, 'This graph is too large to draw; its calls are listed.');
  const [width, height] = layout.size;
  const curve = ([from, control, to]) => `M${from}Q${control} ${to}`;
  const arrows = layout.routes.map((route) => svg('g', {},
    svg('path', { d: curve(route.line) }),
    svg('path', { d: curve(route.arrow), 'marker-end': 'url(#head)' })));
  const light = (i, isLit) => () => arrows[i].classList.toggle('lit', isLit);
  const matrices = calls.map((call, i) => layout.routes[i].matrix.size[0] > 0 && svg('g',
    { class: 'matrix', onmouseenter: light(i, true), onmouseleave: light(i, false) },
    svg('title', {}, `block ${call.from} calls block ${call.to}`),
    drawCallBox(page, call, layout.routes[i].matrix)));
  const blocks = layout.blocks.map(({ centre: [x, y], size: [w, h] }, number) => svg('a',
    { class: 'node', href: page.href(`block/${number}`) },
    svg('rect', { x: x - w / 2, y: y - h / 2, width: w, height: h, rx: h / 2 }),
    svg('text', { x, y }, page.proof.blocks[number].title)));
  const head = svg('marker',
    { id: 'head', markerWidth: 8, markerHeight: 8, refX: 7, refY: 4, orient: 'auto' },
    svg('path', { d: 'M0,1L7,4L0,7z' }));
  return html('div', { class: 'drawing' }, svg('svg',
    { width, height, role: 'group', 'aria-label': 'Call graph' }, head, arrows, matrices, blocks));
}

function drawCall(page, call) {
  const { blocks } = page.proof;
  const ordinals = (block) => blocks[block].ordinals.map((id, i) =>
    [page.phrase(id), blocks[block].rows[i] && html('i', {}, ` ${blocks[block].rows[i]}`)]);
  const rowNames = ordinals(call.from);
  const steps = call.steps.map((step) => page.link(`step/${call.from}/${step}`, String(step)));
  const row = (entries, i) => html('tr', {}, html('th', { scope: 'row' }, rowNames[i]),
    Array.from(entries, (entry) => html('td', { class: ENTRIES[entry][1] }, ENTRIES[entry][0])));
  return html('figure', {},
    html('figcaption', {}, page.blockLink(call.from), ' → ', page.blockLink(call.to),
      html('small', {}, steps.length === 1 ? 'step ' : 'steps ', joined(steps, ', '))),
    call.captions.map(([step, caption]) => html('div', {}, html('code', {}, page.link(`step/${call.from}/${step}`, caption)))),
    call.matrix[0] && html('table', {},
      html('tr', {}, html('td'), ordinals(call.to).map((name) => html('th', {}, name))),
      call.matrix.map(row)));
}
