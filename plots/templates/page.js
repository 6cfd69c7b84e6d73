// What scripts add to a report, which is whole without them.
"use strict";
{
const FEWEST_TO_PICK_FROM = 3;
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const folds = all("details"), unpicked = new Set(history.state?.unpicked), pickers = [];

// The history entry keeps what the reader has done, so that Back returns to it.
let beforePrinting = null, saving;
const readerState = () => ({ open: folds.map(fold => fold.open), unpicked: [...unpicked], y: scrollY });
function remember() {
  if (beforePrinting) return;
  try {
    history.replaceState(readerState(), "");
  } catch {} // a page in a frame may have no entry of its own
}

function recall({ open, y }) {
  folds.forEach((fold, i) => fold.open = open[i]);
  scrollTo(0, y);
}

// gnuplot numbers what it draws, and each template goes through the series in turn, the key last.
function showPicked() {
  for (const { owners, drawn, boxes, summary } of pickers) {
    for (const group of drawn) {
      const owner = owners[(group.id.match(/\d+$/)[0] - 1) % owners.length];
      group.classList.toggle(group.querySelector("text")?.textContent.trim().length > 1 ? "dimmed" : "unpicked",
                             unpicked.has(owner));
    }
    boxes.forEach((box, name) => box.checked = !unpicked.has(name));
    const picked = [...boxes.keys()].filter(name => !unpicked.has(name)).length;
    summary.textContent = `Pick collectors: ${picked === boxes.size ? "all" : picked + " of"} ${boxes.size} shown`;
  }
}

function pick(names, isPicked) {
  names.forEach(name => isPicked ? unpicked.delete(name) : unpicked.add(name));
  showPicked();
  remember();
}

function addPicker(figure) {
  const owners = figure.dataset.collectors.split("\n"), names = [...new Set(owners)].filter(Boolean);
  const drawn = all("g[id*=gnuplot_plot_]", figure);
  if (names.length < FEWEST_TO_PICK_FROM || drawn.length === 0) return;
  const picker = make("details", { className: "picker" }), summary = make("summary"), boxes = new Map();
  picker.append(summary, make("button", { textContent: "All", onclick: () => pick(names, true) }),
                make("button", { textContent: "None", onclick: () => pick(names, false) }));
  for (const name of names) {
    const box = make("input", { type: "checkbox", onchange: () => pick([name], box.checked) });
    picker.appendChild(make("label")).append(box, name);
    boxes.set(name, box);
  }
  figure.prepend(picker);
  folds.push(picker);
  pickers.push({ owners, drawn, boxes, summary });
}

// Half of a number reads as another number, so a column that is partly hidden is not shown at all.
function showWhatIsHidden(scroller, cue) {
  const frame = scroller.getBoundingClientRect(), [names, ...headings] = all("thead th", scroller);
  const left = names.classList.contains("text") ? names.getBoundingClientRect().right : frame.left;
  const right = frame.left + scroller.clientWidth, slack = 3;
  let before = 0, after = 0;
  headings.forEach((heading, i) => {
    const box = heading.getBoundingClientRect();
    const isBefore = box.left < left - slack, isAfter = box.right > right + slack;
    const isCut = (isBefore || isAfter) && !heading.className.match(/text|bar/) && box.width <= right - left;
    before += isBefore;
    after += isAfter;
    if (isCut !== heading.classList.contains("cut"))
      all(`tr > :nth-child(${i + 2}):not([colspan])`, scroller).forEach(cell => cell.classList.toggle("cut", isCut));
  });
  const columns = count => `${count} more column${count === 1 ? "" : "s"}`;
  cue.hidden = scroller.scrollWidth <= scroller.clientWidth + slack;
  cue.firstChild.textContent = before ? `← ${columns(before)}` : "";
  cue.lastChild.textContent = after ? `Scroll for ${columns(after)} →` : "";
}

function watchTable(table) {
  const scroller = table.parentNode, cue = make("p", { className: "scroll-cue", hidden: true });
  const update = () => showWhatIsHidden(scroller, cue);
  cue.append(make("span"), make("span"));
  scroller.before(cue);
  scroller.addEventListener("scroll", update);
  new ResizeObserver(update).observe(scroller);
  update();
}

all("figure[data-collectors]").forEach(addPicker);
showPicked();
if (history.state?.open) folds.forEach((fold, i) => fold.open = history.state.open[i]);
all(".scroll > table").forEach(watchTable);
if (history.state?.open) recall(history.state);
history.scrollRestoration = "manual"; // the browser would do it before the folds are open
addEventListener("popstate", ({ state }) => state?.open && recall(state));
addEventListener("toggle", remember, true);
addEventListener("click", remember, true);
addEventListener("scroll", () => {
  clearTimeout(saving);
  saving = setTimeout(remember, 200);
});

addEventListener("beforeprint", () => {
  beforePrinting ??= readerState();
  all("details:not(.picker)").forEach(fold => fold.open = true);
});
addEventListener("afterprint", () => {
  if (beforePrinting) recall(beforePrinting);
  beforePrinting = null;
});
}
