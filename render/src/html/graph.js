// The call graph and its size-change matrices.

const ENTRIES = { '<': ['−1', 'less'], '=': ['0', 'at-most'], '.': ['∞', 'unknown'] };

function drawMatrix(rows, { centre: [x, y], size: [width, height] }) {
  const [left, top] = [x - width / 2, y - height / 2];
  const cell = (entry, row, column) => svg('text', {
    class: ENTRIES[entry][1],
    x: left + 4 + (column + 0.5) * (width - 8) / rows[0].length,
    y: top + 2 + (row + 0.5) * (height - 4) / rows.length,
  }, ENTRIES[entry][0]);
  return [
    svg('rect', { x: left, y: top, width, height }),
    svg('path', { d: `M${left + 4},${top}h-4v${height}h4M${left + width - 4},${top}h4v${height}h-4` }),
    rows.map((entries, row) => Array.from(entries, (entry, column) => cell(entry, row, column))),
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
  const matrices = calls.map((call, i) => layout.routes[i].matrix.size[0] > 0 && svg('a',
    {
      class: 'matrix',
      href: page.href(`step/${call.from}/${call.steps[0]}`),
      onmouseenter: light(i, true),
      onmouseleave: light(i, false),
    },
    svg('title', {}, `block ${call.from} calls block ${call.to}`),
    drawMatrix(call.matrix, layout.routes[i].matrix)));
  const blocks = layout.blocks.map(({ centre: [x, y], size: [w, h] }, number) => svg('a',
    { class: 'node', href: page.href(`block/${number}`) },
    svg('rect', { x: x - w / 2, y: y - h / 2, width: w, height: h, rx: h / 2 }),
    svg('text', { x, y }, `block ${number}`)));
  const head = svg('marker',
    { id: 'head', markerWidth: 8, markerHeight: 8, refX: 7, refY: 4, orient: 'auto' },
    svg('path', { d: 'M0,1L7,4L0,7z' }));
  return html('div', { class: 'drawing' }, svg('svg',
    { width, height, role: 'group', 'aria-label': 'Call graph' }, head, arrows, matrices, blocks));
}

function drawCall(page, call) {
  const ordinals = (block) => page.proof.blocks[block].ordinals.map((id) => page.phrase(id));
  const rowNames = ordinals(call.from);
  const steps = call.steps.map((step) => page.link(`step/${call.from}/${step}`, String(step)));
  const row = (entries, i) => html('tr', {}, html('th', { scope: 'row' }, rowNames[i]),
    Array.from(entries, (entry) => html('td', { class: ENTRIES[entry][1] }, ENTRIES[entry][0])));
  return html('figure', {},
    html('figcaption', {}, page.blockLink(call.from), ' → ', page.blockLink(call.to),
      html('small', {}, steps.length === 1 ? 'step ' : 'steps ', joined(steps, ', '))),
    call.matrix[0] && html('table', {},
      html('tr', {}, html('td'), ordinals(call.to).map((name) => html('th', {}, name))),
      call.matrix.map(row)));
}
