// Side tables. A record does not say what their words mean, so that is worked out from the steps.

const WORD_BITS = 64, WIDEST_STRIDE = 4, SHORTEST_FOLD = 3;

// The numbers of the bits that are set in one word and not in another.
function bitsGained(word, over = "x0") {
  if (word?.[0] !== "x" || over[0] !== "x") return [];
  const digits = (BigInt("0" + word) & ~BigInt("0" + over)).toString(2);
  return [...digits].reverse().flatMap((digit, bit) => digit === "1" ? [bit] : []);
}

// The stores that set bits in each word of a table, or null if some store is not such an update.
function updatesOf(steps, isTable) {
  const updates = new Map(), lastAction = new Map();
  let phase = "";
  steps.forEach(({ action, place, word, was }, when) => {
    if (action === "phase") phase = place;
    if (action === "phase" || !isTable(place)) return;
    const bits = action === "store" ? bitsGained(word, was) : [];
    if (bits.length && lastAction.get(place) !== "load") updates.set(place, null);
    else if (bits.length && !updates.has(place)) updates.set(place, [{ when, bits, phase }]);
    else if (bits.length) updates.get(place)?.push({ when, bits, phase });
    lastAction.set(place, action);
  });
  return updates;
}

// When each object was loaded from, stored in or pointed at, by its number.
function mentionsOf(steps, roots, ownerAt) {
  const mentions = new Map();
  const mention = (place, when) => {
    const number = ownerAt(place)?.number;
    if (!mentions.has(number)) mentions.set(number, []);
    mentions.get(number).push(when);
  };
  roots.forEach(word => mention(addressIn(word)?.place, -1));
  steps.forEach(({ action, place, word }, when) => {
    mention(place, when);
    if (action !== "phase") mention(addressIn(word)?.place, when);
  });
  return mentions;
}

// A word may be the bitmap of 64 words of the heap if each update sets bits of one live object there.
// Gives each such stretch, by its first word, with how long ago those objects were last looked at.
function stretchesFitting(updates, bases, ownerAt, mentions) {
  const staleness = (base, { when, bits }) => {
    const owner = ownerAt(base + bits[0]);
    if (!owner || bits.some(bit => ownerAt(base + bit)?.number !== owner.number)) return Infinity;
    return when - (mentions.get(owner.number)?.findLast(time => time < when) ?? -Infinity);
  };
  return new Map(bases.map(base => [base, updates.reduce((sum, one) => sum + staleness(base, one), 0)])
      .filter(([, score]) => score < Infinity));
}

// A table that starts at `origin`, and has `stride` words for each stretch, of which the first has any marks.
function tryTable(origin, stride, candidates) {
  const table = { bitmaps: new Map(), marking: false, explained: 0, staleness: 0 };
  for (const { place, updates, fits } of candidates) {
    const base = Math.floor((place - origin) / stride) * WORD_BITS;
    if (!fits.has(base)) continue;
    table.bitmaps.set(place, { base, marks: (place - origin) % stride === 0 });
    table.marking ||= updates.some(({ phase }) => /mark|evacuat|trac/.test(phase));
    table.explained += updates.length;
    table.staleness += fits.get(base);
  }
  return table;
}

// One word alone may fit by chance, so the table is the one that explains the most updates.
// Gives {base, marks} by the place of each of its words.
function findBitmaps(steps, roots, isTable, ownerAt, livePlaces) {
  const mentions = mentionsOf(steps, roots, ownerAt);
  const bases = [...new Set(livePlaces.map(place => place - place % WORD_BITS))];
  const candidates = [...updatesOf(steps, isTable)].filter(([, updates]) => updates).map(([place, updates]) =>
      ({ place, updates, fits: stretchesFitting(updates, bases, ownerAt, mentions) }));
  let best = tryTable(0, 1, []);
  for (let stride = 1; stride <= WIDEST_STRIDE; stride++) {
    const origins = candidates.flatMap(({ place, fits }) =>
        [...fits.keys()].map(base => place - base / WORD_BITS * stride));
    for (const origin of new Set(origins)) {
      const table = tryTable(origin, stride, candidates);
      if ((table.explained - best.explained || best.staleness - table.staleness) > 0) best = table;
    }
  }
  best.bitmaps.forEach(bitmap => bitmap.marks &&= best.marking);
  return best.bitmaps;
}

// Makes one step, with `parts`, of each run that only finds or leaves zeros in tables.
function foldZeros(steps, isTable) {
  const isIdle = ({ action, place, word }, i) => {
    const next = steps[i + 1], updated = next?.action === "store" && next.place === place;
    if (!["load", "store"].includes(action) || !isTable(place)) return false;
    return (action === "load" && updated ? next.word : word) === "x0";
  };
  const folded = [];
  for (let i = 0; i < steps.length;) {
    let end = i;
    while (end < steps.length && isIdle(steps[end], end)) end++;
    if (end - i < SHORTEST_FOLD) {
      folded.push(steps[i++]);
    } else {
      folded.push({ action: "zeros", parts: steps.slice(i, end) });
      i = end;
    }
  }
  return folded;
}
