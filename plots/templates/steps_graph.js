// The live objects as a graph, in levels by their distance from the roots.

const MOST_NODES = 63, NODE_RADIUS = 13, COLUMN = 36, LEVEL = 48;

function addShape(parent, tag, attributes, text = "") {
  const shape = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  Object.entries(attributes).forEach(([name, value]) => shape.setAttribute(name, value));
  shape.textContent = text;
  return shape;
}

// Breadth first, so that a graph that is cut short keeps its top.
function nodesOf({ roots, before: { objects } }) {
  const numbers = new Map(objects.map((object, number) => [object.at, number]));
  const targetsOf = words => words.map(addressIn).filter(to => to?.tag >= TAG.reference)
      .map(to => numbers.get(to.place)).filter(number => number !== undefined);
  const nodes = roots.slice(0, MOST_NODES / 3).map((word, i) =>
      ({ name: "r" + i, level: 0, targets: targetsOf([word]), children: [] }));
  const met = new Map();
  for (const node of nodes)
    for (const number of node.targets) {
      if (met.has(number) || met.size === MOST_NODES) continue;
      const { words, first_slot } = objects[number];
      met.set(number, { number, name: letters(number), level: node.level + 1, children: [],
                        targets: targetsOf(words.slice(first_slot)) });
      nodes.push(met.get(number));
      node.children.push(met.get(number));
    }
  return { nodes, met };
}

// Each leaf has a column, and a parent stands over its children. Gives the number of columns.
function placeNodes(nodes) {
  let columns = 0;
  const place = node => {
    node.children.forEach(place);
    node.x = node.children.length ? (node.children[0].x + node.children.at(-1).x) / 2 : ++columns * COLUMN;
    node.y = node.level * LEVEL + NODE_RADIUS + 2;
  };
  nodes.filter(node => node.level === 0).forEach(place);
  return columns;
}

// Any edge but that from a parent bends, so that it does not lie on another.
function edgePath(from, to) {
  if (from === to) return `M${from.x + 9} ${from.y - 9}c24 -14 24 32 2 18`;
  const dx = to.x - from.x, dy = to.y - from.y, bend = from.children.includes(to) ? 0 : 0.3;
  const middle = { x: from.x + dx / 2 + dy * bend, y: from.y + dy / 2 - dx * bend };
  const rim = ({ x, y }) => {
    const share = (NODE_RADIUS + 1) / Math.hypot(middle.x - x, middle.y - y);
    return `${x + (middle.x - x) * share} ${y + (middle.y - y) * share}`;
  };
  return `M${rim(from)}Q${middle.x} ${middle.y} ${rim(to)}`;
}

// Gives each drawn object's shape, by its number.
function drawGraph(svg, record) {
  const { nodes, met } = nodesOf(record), width = (placeNodes(nodes) + 1) * COLUMN;
  const height = Math.max(0, ...nodes.map(node => node.y)) + LEVEL / 2, shapes = new Map();
  svg.replaceChildren();
  Object.entries({ viewBox: `0 0 ${width} ${height}`, width, height })
      .forEach(([name, value]) => svg.setAttribute(name, value));
  svg.style.minWidth = 0.7 * width + "px";
  for (const node of nodes)
    for (const number of new Set(node.targets))
      if (met.has(number)) addShape(svg, "path", { d: edgePath(node, met.get(number)) });
  for (const { number, name, x, y, level } of nodes) {
    const group = addShape(svg, "g", { class: level ? "live" : "root" });
    addShape(group, "circle", { cx: x, cy: y, r: NODE_RADIUS });
    addShape(group, "text", { x, y: y + 4 }, name);
    if (level) shapes.set(number, group);
  }
  return shapes;
}

function colourGraph(shapes, replay) {
  const touched = new Set(replay.accesses.map(({ place }) => replay.owners.get(place)?.number));
  const marks = replay.bitmaps.find(bitmap => bitmap.unit === 1);
  shapes.forEach((shape, number) => {
    const { at } = replay.record.before.objects[number], head = replay.firstOwners.get(at).isHead ? at : at - 1;
    const hasMark = marks ? [at, replay.moved.get(number)].some(place => replay.hasBit(marks, place)) :
        headerIn(replay.words.get(head)).hasBits;
    const isMarked = replay.hasNotes && !replay.step?.isLast && hasMark;
    shape.setAttribute("class", [replay.moved.has(number) ? "copy" : "live", isMarked && "marked",
                                 touched.has(number) && "touched"].filter(Boolean).join(" "));
  });
}
