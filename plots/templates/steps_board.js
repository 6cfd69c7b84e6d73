// The heap as rows of boxes, with the collector's pointers and the arrows between them.

const MOST_ARROWS = 8, LANES = 3;
const UNNAMED_SPACES = ["Heap", "Copy reserve", "Side tables"];
const STATE_CAPTIONS = { freed: "freed", vacated: "vacated", waste: "unusable", garbage: "garbage" };
const byId = id => document.getElementById(id);

function add(parent, tag, className = "", text = "") {
  return parent.appendChild(
      Object.assign(document.createElement(tag), { className, textContent: text }));
}

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

class Board {
  constructor(replay) {
    Object.assign(this, { replay, boxes: new Map(), headings: new Map(), dividers: [] });
    const rootCounts = replay.events.map(event => event.roots?.length ?? 0);
    const roots = rootCounts.reduce((a, b) => Math.max(a, b), replay.record.roots.length);
    this.addSpace({ title: "Roots" }, Array.from({ length: roots }, (_, i) => "r" + i));
    const spaces = new Map([...replay.spaces, ...UNNAMED_SPACES].map(space => [space, []]));
    replay.places.forEach(place => spaces.get(this.spaceOf(place)).push(place));
    for (const tables of [false, true])
      spaces.forEach((places, space) => replay.isTable(places[0]) === tables &&
          this.addSpace(space.title ? space : { title: space }, places));
  }

  spaceOf(place) {
    const { replay } = this, isReserve = extentAt(replay.record.before, place)?.[2] === "reserve";
    return replay.spaces.find(({ start, words }) => place >= start && place < start + words) ??
        replay.spaces.find(({ start, words }) => place === start + words && !replay.isTable(place)) ??
        UNNAMED_SPACES[replay.isTable(place) ? 2 : isReserve ? 1 : 0];
  }

  // Where a bitmap has a bit for several words, as for a line, each such unit begins a row.
  addSpace(space, places) {
    if (places.length === 0) return;
    this.headings.set(space, add(byId("spaces"), "h3"));
    const row = add(byId("spaces"), "div", "words"), coarse = this.replay.bitmaps.filter(map => map.unit > 1);
    places.forEach((place, i) => {
      const { base, words, unit } = coarse[0] ?? {}, first = place - (place - base) % unit;
      const skipped = place - places[i - 1] - 1;
      if (place < base + words && !(places[i - 1] >= first))
        this.dividers.push({ element: add(row, "p", "divider"), first, unit, coarse });
      else if (skipped > 0)
        add(row, "span", "gap", skipped > 1 ? `${skipped} more` : "");
      this.addBox(row, place);
    });
  }

  addBox(row, place) {
    const box = add(row, "div"), top = add(box, "small");
    box.id = "word-" + place;
    add(top, "span", "", place);
    const parts = { box, owner: add(top, "b"), value: add(box, "output"), pins: add(box, "mark") };
    const bottom = add(box, "small");
    this.boxes.set(place, { ...parts, role: add(bottom, "i"), bits: add(bottom, "b"),
                            isWide: this.replay.isTable(place) });
  }

  drawBox(place, parts, touch, pins) {
    const { replay } = this, owner = replay.owners.get(place), state = replay.stateOf(place);
    const isGone = replay.step?.isLast && !owner && !isRoot(place) && !parts.isWide &&
        extentAt(replay.record.after, place)?.[2] !== "table";
    const className = ["word", state, owner?.isHead && "starts", parts.isWide && "wide", touch]
        .filter(Boolean).join(" ");
    if (parts.box.className !== className) parts.box.className = className;
    parts.box.hidden = isRoot(place) && +place.slice(1) >= replay.rootCount;
    setText(parts.owner, ownerLabel(owner) || (replay.bitmapAt(place)?.name ?? ""));
    setText(parts.value, parts.box.title = isGone || state === "claimed" ? "" : boxValue(replay, place));
    setText(parts.role, STATE_CAPTIONS[state] ?? (!isGone && replay.roles.get(place)?.name ||
                                                  (replay.isRaw(place) ? "raw" : "")));
    setText(parts.bits, replay.bitmaps.filter(map => map.unit === 1 && replay.hasBit(map, place))
        .map(map => map.name[0]).join(""));
    setText(parts.pins, pins?.join(", ") ?? "");
  }

  draw() {
    const { replay } = this, touches = new Map(), pins = new Map();
    for (const { action, place } of replay.accesses)
      if (touches.get(place) !== "store") touches.set(place, action === "load" ? "load" : "store");
    if (!replay.step?.isLast)
      replay.pointers.forEach((place, name) => pins.set(place, [...pins.get(place) ?? [], name]));
    this.boxes.forEach((parts, place) => this.drawBox(place, parts, touches.get(place), pins.get(place)));
    this.headings.forEach((heading, space) => setText(heading, replay.titles.get(space.start) ?? space.title));
    for (const { element, first, unit, coarse } of this.dividers)
      setText(element, [`Words ${first} to ${first + unit - 1}`,
                        ...coarse.filter(map => replay.hasBit(map, first)).map(map => map.name)].join(" · "));
    this.drawArrows();
  }

  // From under one box to under another, by the gaps between the rows and the left margin.
  route(from, to, lane) {
    const foot = box => box.offsetTop + box.offsetHeight, drop = 8 + 2.5 * lane;
    const x1 = from.offsetLeft + from.offsetWidth / 2 + 7, x2 = to.offsetLeft + to.offsetWidth / 2 - 7;
    const detour = foot(from) === foot(to) ? "" : `H${2 + 3 * lane}V${foot(to) + drop}`;
    return `M${x1} ${foot(from)}V${foot(from) + drop}${detour}H${x2}V${foot(to) + 1}`;
  }

  // For the addresses that this step stored, and then for the links that the collector still holds.
  drawArrows() {
    const { replay } = this, stored = replay.accesses.filter(isChange).map(access => access.place);
    const links = [...replay.roles].filter(([, role]) => role.isLink && role.name !== "forwarding");
    const places = replay.step?.isLast ? [] : [...new Set([...stored, ...links.reverse().map(([place]) => place)])];
    const arrows = places.map(place => {
      const role = replay.roles.get(place);
      return [place, role?.isLink ? role.target : placeIn(replay.words.get(place))];
    }).filter(ends => ends.every(place => this.boxes.get(place)?.box.hidden === false));
    byId("curves").replaceChildren();
    arrows.slice(0, MOST_ARROWS).forEach(([from, to], i) => addShape(byId("curves"), "path", {
      d: this.route(this.boxes.get(from).box, this.boxes.get(to).box, i % LANES),
      class: stored.includes(from) ? "current" : "" }));
  }

  // The boxes to keep in view. Where not all fit, the later matter more.
  focus() {
    const { replay } = this, { accesses, step, pointers, garbage } = replay;
    const weight = access => replay.isTable(access.place) ? 0 : isChange(access) ? 2 : 1;
    const outcome = () => [...replay.places].filter(place => !replay.isTable(place))
        .sort((a, b) => garbage.has(a) - garbage.has(b) || b - a);
    const places = step.isLast ? outcome() : [
      ...pointers.values(), placeIn(step.note?.values[0]),
      ...[...accesses].sort((a, b) => weight(a) - weight(b)).map(access => access.place)];
    return places.map(place => this.boxes.get(place)?.box).filter(box => box && !box.hidden);
  }
}
