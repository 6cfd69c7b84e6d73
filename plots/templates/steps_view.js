// The controls of the page. The address #2/15 is step 15 of record 2, and #2/15/1 counts each access.

const PLAY_INTERVAL_MS = 600, READING_INTERVAL_MS = 2000;
const records = JSON.parse(byId("records").textContent);
let replay = null, board = null, graph = null, player = null, eachAccess = false;

// scrollIntoView would scroll the page too, and take the buttons with it.
function reveal(boxes) {
  const view = byId("view"), margin = 20;
  for (const box of boxes) {
    const frame = view.getBoundingClientRect(), { top, bottom } = box.getBoundingClientRect();
    if (top - margin < frame.top) view.scrollTop -= frame.top - top + margin;
    else if (bottom + margin > frame.bottom) view.scrollTop += bottom + margin - frame.bottom;
  }
}

// What stands between backquotes is the name of a pointer.
function setProse(element, text) {
  element.replaceChildren();
  text.split("`").forEach((part, i) => add(element, i % 2 ? "var" : "span", "", part));
}

function showVariables() {
  const line = byId("variables"), isUnderWay = replay.step && !replay.step.isLast;
  const phase = replay.isPaused ? replay.phase && ["phase", replay.phase] : ["between", "pauses"];
  line.replaceChildren();
  for (const [name, value] of isUnderWay ? [phase, ...variablesOf(replay)].filter(Boolean) : [])
    add(add(line, "span", "", name + " "), "b", "", value);
}

function show(count) {
  if (!replay) return;
  const total = replay.steps.length;
  replay.seek(Math.max(0, Math.min(total, count)));
  byId("slider").max = total;
  byId("slider").value = replay.count;
  byId("position").textContent = `step ${replay.count} of ${total}`;
  setProse(byId("story"), storyOf(replay));
  byId("accesses").textContent = accessesText(replay);
  showVariables();
  board.draw();
  colourGraph(graph, replay);
  if (replay.step) reveal(board.focus());
  else byId("view").scrollTop = 0;
  if (replay.count === total) stop();
}

function introduce(record) {
  const moments = { built: "just after the workload built its data", end: "at the end of the workload" };
  const sentence = text => text ? text + ". " : "";
  byId("summary").textContent = sentence(record.collector_summary) + sentence(record.citation);
  setProse(byId("idea"), record.idea ||
      "This collector has no notes on its steps, so the page shows only its loads and stores.");
  byId("setting").textContent = sentence(record.workload_summary) + (record.at ?
      `This is collection ${record.at} of the run.` : !moments[record.moment] ? "" :
      `This full collection was forced ${moments[record.moment]}` +
      (record.dead_pairs ? `, with ${record.dead_pairs} dead pairs added as garbage` : "") +
      ". With --at N, gclab shows one that came by itself, which may be partial or take many pauses.");
}

function explainBoard() {
  const undrawn = replay.record.before.objects.length - graph.size;
  byId("undrawn").textContent = undrawn ? `${counted(undrawn, "more object")} not drawn.` : "";
  byId("bits").textContent = replay.bitmaps.filter(map => map.unit === 1)
      .map(({ name }) => `${name[0]} in a box's corner: its bit is set in the ${name}.`).join(" ");
}

function choose(number, count) {
  const record = records[number];
  stop();
  replay = null;
  byId("choice").value = number;
  for (const id of ["spaces", "curves", "graph", "position", "accesses", "variables"]) byId(id).replaceChildren();
  byId("story").textContent = `Nothing to show: ${record.message || record.outcome}.`;
  byId("view").hidden = !record.steps;
  byId("each").disabled = !record.idea;
  byId("each").setAttribute("aria-pressed", eachAccess || !record.idea);
  document.body.className = record.idea ? "with-notes" : "without-notes";
  if (!record.steps) return;
  try {
    introduce(record);
    replay = new Replay(record);
    replay.chooseSteps(eachAccess);
    board = new Board(replay);
    graph = drawGraph(byId("graph"), record);
    explainBoard();
    show(count);
  } catch (error) {
    replay = null;
    byId("story").textContent = `This record is damaged: ${error.message}.`;
  }
}

function go(count) {
  show(count);
  history.replaceState(null, "", `#${byId("choice").value}/${replay?.count ?? 0}${eachAccess ? "/1" : ""}`);
}

// Whoever moves by hand has stopped watching it play.
function jump(count) {
  stop();
  go(count);
}

function move(direction, storesOnly) {
  if (!replay) return;
  const isQuiet = step => step && !step.isLast && !replay.events.slice(step.start, step.end).some(isChange);
  let count = replay.count + direction;
  while (storesOnly && isQuiet(replay.steps[count - 1])) count += direction;
  jump(count);
}

function switchSteps() {
  if (!replay) return;
  const { step } = replay;
  replay.chooseSteps(eachAccess = !eachAccess);
  byId("each").setAttribute("aria-pressed", eachAccess);
  jump(step?.isLast ? Infinity : step ? replay.steps.findIndex(other => other.end > step.start) + 1 : 0);
}

function stop() {
  clearInterval(player);
  player = null;
  byId("play").textContent = "Play";
}

function playOrStop() {
  if (player || !replay) return stop();
  player = setInterval(() => go(replay.count + 1),
                       replay.hasNotes && !eachAccess ? READING_INTERVAL_MS : PLAY_INTERVAL_MS);
  byId("play").textContent = "Pause";
  go(replay.count % replay.steps.length + 1);
}

function followAddress() {
  const [number, count, each] = location.hash.slice(1).split("/").map(part => parseInt(part, 10) || 0);
  eachAccess = Boolean(each);
  choose(records[number] ? number : 0, count ?? 0);
}

const actions = {
  first: () => jump(0),
  back: event => move(-1, event.shiftKey),
  play: playOrStop,
  next: event => move(1, event.shiftKey),
  last: () => jump(Infinity),
  each: switchSteps,
};
const keys = { Home: "first", ArrowLeft: "back", " ": "play", ArrowRight: "next", End: "last" };

records.forEach((record, number) => {
  const at = record.at ? `, collection ${record.at}` : "";
  add(byId("choice"), "option", "", `${record.label} on ${record.workload}${at}`).value = number;
});
for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
byId("slider").oninput = event => jump(+event.target.value);
byId("choice").onchange = event => { choose(+event.target.value, 0); go(0); };
addEventListener("resize", () => {
  if (!replay) return;
  board.drawArrows();
  if (replay.step) reveal(board.focus());
});
addEventListener("hashchange", followAddress);
// Space neither presses the button that was last clicked, as the key comes up, nor opens the list.
const isOurs = event => keys[event.key] && !event.altKey && !event.ctrlKey && !event.metaKey;
addEventListener("keyup", event => isOurs(event) && event.preventDefault());
addEventListener("keydown", event => {
  if (!isOurs(event)) return;
  event.preventDefault();
  if (event.target === byId("choice")) byId("choice").blur(); // Firefox would act on the key anyway
  if (event.key !== " " || !event.repeat) actions[keys[event.key]](event);
});
followAddress();
