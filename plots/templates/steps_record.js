// Reads a `steps` record, which harness/store/record_types.h describes, and cuts it into steps.
// A place is a word's number in the heap, or "r0" for root 0.

const TAG = { special: 0, fixnum: 1, header: 2, reference: 4 };
const TYPE = { pair: 62, free: 63 };
const CHANGES = ["store", "root", "untraced", "mutator"];
const LEADS_UP_TO_A_NOTE = ["load", "pointer", "space", "bitmap", "phase"];

const isChange = event => CHANGES.includes(event.action);
const isAccess = event => event.action === "load" || isChange(event);
const isRoot = place => typeof place === "string";

function addressIn(word) {
  const parts = /^([@r])(\d+)\+(\d)(\*?)$/.exec(word);
  return parts &&
      { place: parts[1] === "r" ? "r" + parts[2] : +parts[2], tag: +parts[3], flag: parts[4] };
}

const placeIn = word => addressIn(word)?.place;
const bitsIn = word => word?.[0] === "x" ? BigInt("0" + word) : 0n;
const countIn = word => Number(bitsIn(word));

function headerIn(word) {
  const bits = bitsIn(word);
  return Number(bits & 7n) === TAG.header &&
      { type: Number(bits >> 8n & 63n), words: bits >> 34n, rawWords: Number(bits >> 14n & 0x7FFFFn),
        hasBits: (bits >> 3n & 31n) !== 0n };
}

function eventsOf({ steps, notes }) {
  return steps.map(([action, first, ...rest]) => {
    if (action === "phase") return { action, text: first };
    if (action === "suspend" || action === "resume") return { action, roots: first };
    if (!isAccess({ action })) return { action, text: notes[first], values: rest };
    return { action, place: action === "root" ? "r" + first : first, word: rest[0], was: rest[1] };
  });
}

// A step is the events from `start` to `end`. These are each a note, with the loads that led up to it
// and the stores that follow it; or a run of the program's stores; or what had no note.
function stepsByNote(events) {
  const steps = [];
  let step = { start: 0 }, lead = null;
  const cut = end => {
    if (!step.note && !events.slice(step.start, end).some(isAccess)) return;
    steps.push({ ...step, end });
    step = { start: end };
  };
  events.forEach((event, i) => {
    const byProgram = event.action === "mutator";
    if (event.action === "resume" || byProgram !== Boolean(step.byProgram)) cut(i);
    if (event.action === "note" && step.note) cut(lead ?? i);
    if (event.action === "note") step.note = event;
    if (byProgram) step.byProgram = true;
    if (LEADS_UP_TO_A_NOTE.includes(event.action)) lead ??= i;
    else if (event.action === "note" || isChange(event)) lead = null;
    if (event.action === "suspend") cut(i + 1);
  });
  cut(events.length);
  return steps;
}

// Cuts a step after each access, but for a run of those that are idle.
function stepsByAccess(events, step, isIdle) {
  if (step.byProgram) return [step];
  const steps = [];
  let start = step.start, last = null;
  for (let i = start; i < step.end; i++) {
    if (!isAccess(events[i])) continue;
    if (last && !(isIdle(last) && isIdle(events[i]))) {
      steps.push({ ...step, start, end: i });
      start = i;
    }
    last = events[i];
  }
  return [...steps, { ...step, start }];
}
