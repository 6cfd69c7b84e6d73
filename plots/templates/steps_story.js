// The sentence that goes with each step of a Replay.

const MOST_NAMED = 8;

function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function listed(names) {
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

function remarkOn(replay, { place, word }) {
  const old = replay.old.get(place), next = replay.new.get(place), target = addressIn(word);
  const state = replay.stateOf(place);
  if (state === "final") return "That is its final value.";
  if (state === "forwarding") return `${old.name} now says where its copy is.`;
  if (state === "original") return "It is as it was before.";
  if (state !== "temporary") return "";
  if (replay.isThreaded(place, word))
    return `The pointer is threaded: the object now points back at ` +
        `${replay.nameOf(target.place)}, which referred to it.`;
  if (replay.textOf(place, word).endsWith("*"))
    return "The * is a collector's bit, such as a mark.";
  const head = replay.headOf(addressIn(replay.replaced)?.place);
  if (head !== undefined && replay.words.get(head) === word)
    return `In place of its pointer, it keeps what ${replay.nameOf(head)} holds.`;
  if (old && !next)
    return `The collector has borrowed this word of ${old.name}` +
        (target ? `, to point at ${replay.nameOf(target.place)}.` : ".");
  return next ? "It is not final yet." : "The collector keeps it here for a while.";
}

function tableLoad(replay, { place, word }) {
  const name = replay.nameOf(place), bits = bitsGained(word);
  if (!replay.bitmaps.has(place)) return `Load ${name}: ${replay.textOf(place, word)}.`;
  return `Load ${name}: ` +
      (bits.length ? `set for ${listed(replay.objectsOfBits(place, bits))}.` : "none is set.");
}

function tableStore(replay, { place, word, was }) {
  const name = replay.nameOf(place), bitmap = replay.bitmaps.get(place);
  const text = replay.textOf(place, word), set = bitsGained(word, was), cleared = bitsGained(was, word);
  if (word === was) return `Store in ${name} what it already holds: ${text}.`;
  if (word === "x0") return `Clear ${name}.`;
  const bits = set.length ? set : cleared;
  if (!bitmap) {
    const change = `That ${set.length ? "sets" : "clears"} bit${bits.length > 1 ? "s" : ""} ${listed(bits)}.`;
    return `Store in ${name}: ${text}, over ${replay.textOf(place, was)}.` +
        (was === "x0" || !bits.length || (set.length && cleared.length) ? "" : " " + change);
  }
  const objects = listed(replay.objectsOfBits(place, bits));
  const [first, last] = [bits[0], bits.at(-1)].map(bit => bitmap.base + bit);
  const words = first === last ? `bit for word ${first}` : `bits for words ${first} to ${last}`;
  if (set.length && bitmap.marks) return `Mark ${objects}: set the ${words}, in ${name}.`;
  return `${set.length ? "Set" : "Clear"} the ${words}, of ${objects}, in ${name}.`;
}

function zerosStory({ parts }) {
  const stores = parts.filter(part => part.action === "store");
  const words = new Set((stores.length ? stores : parts).map(part => part.place)).size;
  return stores.length ? `Clear ${counted(words, "word")} of the side tables.` :
      `Read ${counted(words, "word")} of the side tables, and find no bit set.`;
}

function stepStory(replay, step) {
  if (step.action === "phase") return `The ${step.place} phase begins.`;
  if (step.action === "zeros") return zerosStory(step);
  const inTable = replay.spaces.get(step.place) === "table";
  if (inTable && step.action === "load") return tableLoad(replay, step);
  if (inTable && step.action === "store") return tableStore(replay, step);
  const name = replay.nameOf(step.place), text = replay.textOf(step.place, step.word);
  if (step.action === "load") return `Load ${name}: ${text}.`;
  const was = replay.textOf(step.place, replay.replaced);
  const lead = { mutator: "Between pauses, the program sets", root: "Set", store: "Store in",
                 untraced: "Untraced, the collector sets" }[step.action];
  const over = was === text ? ", as it was" : was && ", over " + was;
  return `${lead} ${name}: ${text}${over}. ${remarkOn(replay, step)}`.trim();
}

function heldWords({ extents }) {
  return extents.reduce((sum, [, words, kind]) => sum + (kind === "used" ? words : 0), 0);
}

function outcomeOf({ record: { before, after }, matched }) {
  if (!matched) return "";
  const moved = after.objects.filter((object, i) => object.at !== before.objects[i].at).length;
  const freed = heldWords(before) - heldWords(after);
  return ` In all, ${moved ? counted(moved, "object") : "nothing"} moved` +
      (freed > 0 ? `, and the collector holds ${counted(freed, "word")} fewer.` : ".");
}

function storyOf(replay) {
  const live = replay.record.before.objects.length;
  if (!replay.step)
    return `Before the collection, ${counted(live, "object")} ${live === 1 ? "is" : "are"} live.`;
  return stepStory(replay, replay.step) + (replay.count === replay.steps.length ? outcomeOf(replay) : "");
}
