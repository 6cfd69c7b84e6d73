// Draws a Replay, and moves it. The address #2/15 is step 15 of record 2.

const MOST_ARROWS = 48, PLAY_INTERVAL_MS = 600;
const byId = id => document.getElementById(id);
const records = JSON.parse(byId("records").textContent);
let replay = null, boxes = new Map(), player = null;

function add(parent, tag, className = "", text = "") {
  return parent.appendChild(
      Object.assign(document.createElement(tag), { className, textContent: text }));
}

function addBox(row, place) {
  const box = add(row, "div"), caption = add(box, "small");
  box.id = "word-" + place;
  add(caption, "span", "", place);
  boxes.set(place, { box, owner: add(caption, "b"), value: add(box, "output") });
}

function layOut() {
  const copies = [...replay.spaces.values()].includes("reserve");
  const titles = { roots: "Roots", heap: copies ? "From-space" : "Heap", reserve: "To-space",
                   table: "Side tables" };
  for (const [space, title] of Object.entries(titles)) {
    const places = [...replay.spaces.keys()].filter(place => replay.spaces.get(place) === space);
    if (places.length === 0) continue;
    if (space !== "roots") places.sort((a, b) => a - b);
    add(byId("spaces"), "h3", "", title);
    const row = add(byId("spaces"), "div", "words");
    places.forEach((place, i) => {
      const skipped = place - places[i - 1] - 1;
      if (skipped > 0) add(row, "span", "gap", `${skipped} more`);
      addBox(row, place);
    });
  }
}

function drawBox(place, { box, owner: label, value }) {
  const owner = replay.ownerOf(place), step = replay.step;
  const touch = (step?.parts ?? [step]).findLast(part => part?.place === place);
  const access = !touch ? "" : touch.action === "load" ? "load" : "store";
  const wide = replay.spaces.get(place) === "table" ? "wide" : "";
  const className = ["word", replay.stateOf(place), owner?.offset === 0 && "starts", wide, access]
      .filter(Boolean).join(" ");
  const text = replay.textOf(place, replay.words.get(place));
  const name = owner ? `${owner.name}.${owner.offset}` :
      replay.bitmaps.has(place) ? replay.tableName(place) : "";
  if (box.className !== className) box.className = className;
  if (label.textContent !== name) label.textContent = name;
  if (value.textContent !== text) box.title = value.textContent = text;
}

// Within a row it arches over the boxes; between rows it joins their nearer edges.
function curveBetween(from, to) {
  const x1 = from.offsetLeft + from.offsetWidth / 2 + 6;
  const x2 = to.offsetLeft + to.offsetWidth / 2 - 6;
  const down = Math.sign(to.offsetTop - from.offsetTop), bend = 22;
  const y1 = from.offsetTop + (down > 0 ? from.offsetHeight : 0);
  const y2 = to.offsetTop + (down < 0 ? to.offsetHeight : 0);
  return `M${x1} ${y1}C${x1} ${y1 + (down > 0 ? bend : -bend)} ` +
      `${x2} ${y2 + (down < 0 ? bend : -bend)} ${x2} ${y2}`;
}

function drawArrows() {
  const current = replay.step?.place;
  const written = [...replay.written].filter(place => place !== current &&
      addressIn(replay.words.get(place)) && ["temporary", "final"].includes(replay.stateOf(place)));
  const curves = [...written.slice(-MOST_ARROWS), current].flatMap(place => {
    const target = boxes.get(addressIn(replay.words.get(place))?.place);
    if (!target) return [];
    const path = document.createElementNS(byId("arrows").namespaceURI, "path");
    path.setAttribute("d", curveBetween(boxes.get(place).box, target.box));
    path.classList.toggle("settled", replay.stateOf(place) === "final");
    path.classList.toggle("current", place === current);
    return path;
  });
  byId("curves").replaceChildren(...curves);
}

// scrollIntoView would scroll the page too, and take the buttons with it.
function reveal(box) {
  if (!box) return;
  const view = byId("view"), frame = view.getBoundingClientRect();
  const { top, bottom } = box.getBoundingClientRect(), margin = 24;
  if (top - margin < frame.top) view.scrollTop -= frame.top - top + margin;
  else if (bottom + margin > frame.bottom) view.scrollTop += bottom + margin - frame.bottom;
}

function show(count) {
  if (!replay) return;
  const total = replay.steps.length;
  replay.seek(Math.max(0, Math.min(total, count)));
  boxes.forEach((parts, place) => drawBox(place, parts));
  drawArrows();
  byId("slider").value = replay.count;
  byId("position").textContent = `step ${replay.count} of ${total}`;
  byId("story").textContent = storyOf(replay);
  add(byId("story"), "span", "note", ` (${replay.phase && replay.phase + "; "}` +
      `loads ${replay.loads}, stores ${replay.stores}${replay.count === total ? "; done" : ""})`);
  reveal(boxes.get(replay.step?.place)?.box);
  if (replay.count === total) stop();
}

function choose(number, count) {
  const record = records[number];
  stop();
  replay = null;
  boxes = new Map();
  byId("choice").value = number;
  byId("summary").textContent = record.collector_summary ?? "";
  for (const id of ["spaces", "curves", "position"]) byId(id).replaceChildren();
  byId("story").textContent = `Nothing to show: ${record.message ?? record.outcome}.`;
  if (!record.steps) return;
  try {
    replay = new Replay(record);
    layOut();
    byId("slider").max = replay.steps.length;
    show(count);
  } catch (error) {
    replay = null;
    byId("story").textContent = `This record is damaged: ${error.message}.`;
  }
}

function go(count) {
  show(count);
  history.replaceState(null, "", `#${byId("choice").value}/${replay?.count ?? 0}`);
}

// Whoever moves by hand has stopped watching it play.
function jump(count) {
  stop();
  go(count);
}

function move(direction, storesOnly) {
  if (!replay) return;
  const onlyLoads = step => step && (step.parts ?? [step]).every(part => part.action === "load");
  let count = replay.count + direction;
  while (storesOnly && onlyLoads(replay.steps[count - 1])) count += direction;
  jump(count);
}

function stop() {
  clearInterval(player);
  player = null;
  byId("play").textContent = "Play";
}

function playOrStop() {
  if (player || !replay) return stop();
  if (replay.count === replay.steps.length) go(0);
  player = setInterval(() => go(replay.count + 1), PLAY_INTERVAL_MS);
  byId("play").textContent = "Pause";
}

function followAddress() {
  const [number, count] = location.hash.slice(1).split("/").map(part => parseInt(part, 10) || 0);
  choose(records[number] ? number : 0, count ?? 0);
}

const actions = {
  first: () => jump(0),
  back: event => move(-1, event.shiftKey),
  play: playOrStop,
  next: event => move(1, event.shiftKey),
  last: () => jump(Infinity),
};
const keys = { Home: "first", ArrowLeft: "back", " ": "play", ArrowRight: "next", End: "last" };

records.forEach((record, number) => {
  const at = record.at ? `, collection ${record.at}` : "";
  add(byId("choice"), "option", "", `${record.label} on ${record.workload}${at}`).value = number;
});
for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
byId("slider").oninput = event => jump(+event.target.value);
byId("choice").onchange = event => { choose(+event.target.value, 0); go(0); };
addEventListener("resize", () => replay && drawArrows());
addEventListener("hashchange", followAddress);
// Space never presses the button that was last clicked. A browser does that as the key comes up.
const isOurs = event => keys[event.key] && !event.altKey && !event.ctrlKey && !event.metaKey &&
    !(event.key === " " && event.target === byId("choice"));
addEventListener("keyup", event => isOurs(event) && event.preventDefault());
addEventListener("keydown", event => {
  if (!isOurs(event)) return;
  event.preventDefault();
  if (event.key !== " " || !event.repeat) actions[keys[event.key]](event);
});
followAddress();
