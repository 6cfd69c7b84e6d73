// The words of the page: names, values, and the sentence that goes with each step of a Replay.

const MOST_ACCESSES_TOLD = 6;

function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

const capitalised = text => text.replace(/^(\[[^\]]*\] )?([a-z])/, (_, label = "", first) => label + first.toUpperCase());

function objectName(owner) {
  return owner?.number === undefined ? "" : letters(owner.number) + "′".repeat(owner.copies);
}

function ownerLabel(owner) {
  return objectName(owner) && `${objectName(owner)}.${owner.offset < 0 ? "h" : owner.offset}`;
}

function addressName(place) {
  return place === undefined ? "a slot outside the heap" : isRoot(place) ? "root " + place : "word " + place;
}

const wordName = (replay, place) => ownerLabel(replay.owners.get(place)) || addressName(place);

function noteText(replay, { text, values }) {
  const names = {
    object: word => objectName(replay.owners.get(placeIn(word))) || "the object at " + addressName(placeIn(word)),
    word: word => wordName(replay, placeIn(word)),
    address: word => addressName(placeIn(word)),
    count: countIn,
  };
  let next = 0;
  return capitalised(text.replace(/\{(object|word|address|count)\}/g, (_, kind) => names[kind](values[next++])));
}

function plainValue(word) {
  const bits = bitsIn(word), header = headerIn(word);
  if (header) {
    const size = `${header.type === TYPE.free ? "free" : "size"} ${header.words}`;
    return (header.type === TYPE.pair ? "pair" : size) + (header.hasBits ? "*" : "");
  }
  switch (Number(bits & 7n)) {
  case TAG.special: return bits ? `#${bits >> 3n}` : "nil";
  case TAG.fixnum: return String(BigInt.asIntN(64, bits) >> 3n);
  default: return "0" + word;
  }
}

// The words whose bits are set, as in "16–19, 24–25".
function bitmapValue({ first, unit }, word) {
  const digits = [...bitsIn(word).toString(2)].reverse().join("");
  return [...digits.matchAll(/1+/g)].map(({ index, 0: run }) => {
    const from = first + index * unit, to = from + run.length * unit - 1;
    return from === to ? from : `${from}–${to}`;
  }).join(", ") || "none";
}

// A reference is named only where no other object ever has that address.
function valueText(replay, place, word) {
  if (word === undefined) return "";
  const target = addressIn(word), bitmap = replay.bitmapAt(place);
  if (bitmap) return bitmapValue(bitmap, word);
  if (replay.isRaw(place) && !replay.roles.has(place)) return target ? "0x…" : "0" + word;
  if (target && target.tag < TAG.reference) return `⇒${target.place}${target.flag}`;
  if (target) return `→${replay.starts.get(target.place) ?? target.place}${target.flag}`;
  return replay.isTable(place) ? "0" + word : plainValue(word);
}

function linkValue(replay, { name, target }) {
  if (target === undefined) return "none";
  return "⇒" + (name === "forwarding" && objectName(replay.owners.get(target)) || target);
}

function boxValue(replay, place) {
  const role = replay.roles.get(place);
  return role?.isLink ? linkValue(replay, role) : valueText(replay, place, replay.words.get(place));
}

function accessText(replay, event) {
  const { place, word } = event, isLoad = event.action === "load", bitmap = replay.bitmapAt(place);
  const role = isLoad ? replay.roles.get(place) : event.role;
  const value = role?.isLink ? `${role.name} ${linkValue(replay, role)}` : valueText(replay, place, word);
  if (bitmap) return `${isLoad ? "load" : "store"} ${bitmap.name} (${value})`;
  return isLoad ? `load ${value} from ${wordName(replay, place)}` : `store ${value} in ${wordName(replay, place)}`;
}

function accessesText({ accesses }) {
  const texts = [...new Set(accesses.map(access => access.text))], more = texts.length - MOST_ACCESSES_TOLD;
  return texts.slice(0, MOST_ACCESSES_TOLD).join(" · ") +
      (more > 0 ? ` · and ${more} more` : "");
}

function stackText(replay, [depth, size, ...top]) {
  const width = countIn(size) || 1, entries = [];
  const nameOf = word => {
    const target = addressIn(word);
    if (!target || width > 1) return target?.place ?? countIn(word);
    return target.tag < TAG.reference ? wordName(replay, target.place) :
        objectName(replay.owners.get(target.place)) || target.place;
  };
  for (let i = 0; i < top.length; i += width) {
    const entry = top.slice(i, i + width).map(nameOf).join(", ");
    entries.push(width > 1 ? `(${entry})` : entry);
  }
  return (countIn(depth) > top.length ? "… " : "") + (entries.join(" ") || "empty");
}

// The collector's variables, as [name, value].
function variablesOf(replay) {
  return [...[...replay.pointers].filter(([, place]) => place !== undefined),
          ...[...replay.stacks].map(([name, stack]) => [name, stackText(replay, stack)])];
}

function garbageWords(replay) {
  return Math.max(0, wordsOfKind(replay.record.before, "used") - replay.firstOwners.size);
}

function openingOf(replay) {
  const live = replay.record.before.objects.length, garbage = garbageWords(replay);
  return `The roots reach ${counted(live, "object")}, as the graph shows. ` +
      (garbage ? `Another ${counted(garbage, "word")} of the heap ${garbage === 1 ? "is" : "are"} garbage. ` : "") +
      "Press Next to follow the collector.";
}

// What is still held, or shares a line with something live.
function garbageLeft({ record: { before, after }, firstOwners, lastOwners }) {
  let left = Math.max(0, wordsOfKind(after, "used") - lastOwners.size);
  for (const [at, words, kind] of after.extents)
    for (let place = at; kind === "waste" && place < at + words; place++)
      left += !firstOwners.has(place) && extentAt(before, place)?.[2] === "used";
  return left;
}

function freedText(replay) {
  const { before, after } = replay.record, waste = wordsOfKind(after, "waste");
  const left = garbageLeft(replay);
  const sentences = replay.programRuns ?
      [`The program allocated meanwhile. The heap held ${counted(wordsOfKind(before, "used"), "word")} ` +
       `of objects at the start, and holds ${wordsOfKind(after, "used")} now.`] :
      [`Of ${counted(garbageWords(replay), "word")} of garbage, ` +
       `${Math.max(0, garbageWords(replay) - left)} are gone.`,
       left > 0 && "The rest must wait for a later sweep or collection."];
  if (waste) sentences.push(`In all, ${counted(waste, "word")} beside live objects cannot be reused yet.`);
  return before.extents.length ? sentences.filter(Boolean).join(" ") : "";
}

function outcomeOf(replay) {
  const moved = [...replay.lastOwners.values()].filter(owner => owner.offset === 0 && owner.copies).length;
  const live = replay.record.after.objects.length;
  return `Done. ${counted(live, "object")} ${live === 1 ? "is" : "are"} live` +
      (replay.knowsSurvivors ? `, and ${moved || "none"} moved. ` : ". ") + freedText(replay) +
      ` The collection took ${counted(replay.loads, "load")} and ${counted(replay.stores, "store")}.`;
}

function plainStory({ accesses, isPaused }) {
  const who = isPaused ? "The collector" : "Between pauses, the collector's barrier or allocator";
  if (accesses.some(access => access.action === "untraced"))
    return `${who} has changed this with no traced store, so the moment is not known.`;
  const verb = accesses.some(isChange) ? "stores" : "loads";
  return `${who} ${verb} ${counted(new Set(accesses.map(access => access.place)).size, "word")}.`;
}

function storyOf(replay) {
  const { step } = replay;
  if (!step) return openingOf(replay);
  if (step.isLast) return outcomeOf(replay);
  if (step.byProgram)
    return `The program runs between two pauses, and changes ${counted(replay.accesses.length, "word")}.`;
  return step.note?.sentence ?? plainStory(replay);
}
