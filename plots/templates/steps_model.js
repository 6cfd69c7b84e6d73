// Replays a record. It knows no collector: whatever a word means beyond its tag, a note has said.
// An owner is the object that has a word: {number, offset, copies}. A pair's header has offset -1.

const MOST_GARBAGE_SHOWN = 128, MOST_RAW_WORDS = 2048, WORD_BITS = 64;

function letters(number) {
  const last = String.fromCharCode(65 + number % 26);
  return number < 26 ? last : letters(Math.floor(number / 26) - 1) + last;
}

function extentAt({ extents }, place) {
  return extents.find(([at, words]) => place >= at && place < at + words);
}

function wordsOfKind({ extents }, wanted) {
  return extents.reduce((sum, [, words, kind]) => sum + (kind === wanted ? words : 0), 0);
}

class Replay {
  constructor(record) {
    this.record = record;
    this.hasNotes = Boolean(record.idea);
    this.events = eventsOf(record);
    this.programRuns = this.events.some(event => ["suspend", "mutator"].includes(event.action));
    this.bitmaps = this.declared("bitmap").map(({ text, values: [bits, stride, base, words, unit] }) =>
        ({ name: text, bits: placeIn(bits), stride: countIn(stride), base: placeIn(base),
           words: countIn(words), unit: countIn(unit) }));
    this.spaces = this.declared("space").map(({ text, values: [start, words] }) =>
        ({ title: text, start: placeIn(start), words: countIn(words) }));
    this.initial = this.initialWords();
    this.firstOwners = this.ownersOf(record.before, this.initial, number => ({ number, copies: 0 }));
    this.lookAhead();
    this.places = this.placesShown();
    this.garbage = new Set([...this.places].filter(place =>
        !this.firstOwners.has(place) && extentAt(record.before, place)?.[2] === "used"));
    this.chooseSteps(false);
  }

  // The first note of that kind on each piece of memory.
  declared(action) {
    const first = new Map();
    for (const event of this.events)
      if (event.action === action && event.values.length > 1 && !first.has(event.values[0]))
        first.set(event.values[0], event);
    return [...first.values()];
  }

  // Undefined for a word whose old contents are stale and never read.
  initialWords() {
    const { roots, before } = this.record, words = new Map(roots.map((word, i) => ["r" + i, word]));
    before.objects.forEach(({ at, words: own }) => own.forEach((word, i) => words.set(at + i, word)));
    for (const { action, place, word, was } of this.events.filter(isAccess))
      if (!words.has(place) && !isRoot(place))
        words.set(place, action === "load" ? word :
            ["used", "table"].includes(extentAt(before, place)?.[2]) ? was : undefined);
    return words;
  }

  ownersOf({ objects }, words, identify) {
    const owners = new Map();
    objects.forEach((object, number) => {
      const identity = identify(number, object);
      const isHeaded = object.first_slot === 0 && headerIn(words.get(object.at - 1)).type === TYPE.pair;
      for (let offset = isHeaded ? -1 : 0; offset < object.words.length; offset++)
        if (offset >= 0 || !owners.has(object.at - 1))
          owners.set(object.at + offset, { ...identity, offset, isHead: offset === (isHeaded ? -1 : 0),
                                           isRaw: offset > 0 && offset < object.first_slot });
    });
    return owners;
  }

  // Words each note with the names of its own moment, gives each store the role that was noted after
  // it, and finds where each object ever begins.
  lookAhead() {
    this.starts = new Map();
    const noteStart = (owner, place) => {
      const name = objectName(owner), isNew = [undefined, name].includes(this.starts.get(place));
      if (this.hasNotes && owner?.offset === 0) this.starts.set(place, isNew ? name : null);
    };
    this.firstOwners.forEach(noteStart);
    this.reset();
    const latestStores = new Map();
    for (const event of this.events) {
      this.apply(event);
      if (isChange(event)) latestStores.set(event.place, event);
      const linked = event.action === "link" && latestStores.get(placeIn(event.values[0]));
      if (linked) linked.role = this.roles.get(linked.place);
      if (event.action === "note") event.sentence = noteText(this, event);
      if (event.action === "move") event.places.forEach(place => noteStart(this.owners.get(place), place));
    }
    this.lastOwners = this.ownersOf(this.record.after, this.words, this.survivors());
  }

  // With no notes, both lists are in the order of one walk, so they match unless the graph changed.
  survivors() {
    const { before, after } = this.record;
    const matches = !this.programRuns && before.objects.length === after.objects.length &&
        before.objects.every((object, i) => object.words.length === after.objects[i].words.length);
    this.knowsSurvivors = this.hasNotes || matches;
    return (number, { at }) => this.hasNotes ? this.owners.get(at) :
        matches && { number, copies: +(at !== before.objects[number].at) };
  }

  // A free chunk's two words of bookkeeping are shown where they lie.
  isTable(place) {
    const [, words, kind] = extentAt(this.record.before, place) ?? [];
    return kind === "table" && words > 2;
  }

  // Garbage that is never touched has boxes only if there is little, and an idle table has none.
  placesShown() {
    const { before } = this.record, places = new Set([...this.firstOwners.keys(), ...this.lastOwners.keys()]);
    for (const event of this.events) {
      const isZero = word => (word ?? "x0") === "x0";
      if (isAccess(event) && !(isZero(event.word) && isZero(event.was) && this.isTable(event.place)))
        places.add(event.place);
      if (event.action === "pointer") places.add(placeIn(event.values[0]));
      event.places?.forEach(place => places.add(place));
    }
    if (wordsOfKind(before, "used") <= this.firstOwners.size + MOST_GARBAGE_SHOWN)
      for (const [at, words, kind] of before.extents)
        for (let place = at; kind === "used" && place < at + words; place++) places.add(place);
    return new Set([...places].filter(place => typeof place === "number").sort((a, b) => a - b));
  }

  // The last step shows the outcome.
  chooseSteps(eachAccess) {
    const isIdle = ({ place }) => !isRoot(place) && !this.places.has(place), end = this.events.length;
    this.steps = stepsByNote(this.events).flatMap(step =>
        eachAccess || !this.hasNotes ? stepsByAccess(this.events, step, isIdle) : step);
    this.steps.push({ start: this.steps.at(-1)?.end ?? 0, end, isLast: true });
    this.reset();
    this.seek(0);
  }

  reset() {
    Object.assign(this, {
      applied: 0, words: new Map(this.initial), owners: new Map(this.firstOwners), writers: new Map(),
      roles: new Map(), pointers: new Map(), stacks: new Map(), titles: new Map(), moved: new Map(),
      left: new Set(), newRaw: new Set(),
      rootCount: this.record.roots.length, phase: "", isPaused: true, loads: 0, stores: 0 });
  }

  apply(event) {
    const { action, place, text, values } = event;
    this.applied++;
    this.loads += this.isPaused && action === "load";
    this.stores += this.isPaused && action === "store";
    if (isChange(event)) {
      this.words.set(place, event.word);
      this.writers.set(place, action === "mutator" ? "program" : "collector");
      this.roles.delete(place);
    }
    // An object made between pauses has no owner, so only its header says which words are raw.
    const header = action === "mutator" && !this.isRaw(place) && headerIn(event.word);
    if (header && header.type !== TYPE.free)
      for (let i = 1; i <= Math.min(header.rawWords, MOST_RAW_WORDS); i++) this.newRaw.add(place + i);
    switch (action) {
    case "phase":
      this.stacks.forEach(([depth], name) => countIn(depth) || this.stacks.delete(name));
      return void (this.phase = text);
    case "suspend": return void (this.isPaused = false);
    case "resume": return this.resume(event.roots);
    case "space": return void this.titles.set(placeIn(values[0]), text);
    case "pointer": return void this.pointers.set(text, placeIn(values[0]));
    case "stack": return void this.stacks.set(text, values);
    case "role": return void this.roles.set(placeIn(values[0]), { name: text });
    case "link":
      return void this.roles.set(placeIn(values[0]), { name: text, isLink: true, target: placeIn(values[1]) });
    case "move": return this.move(event);
    }
  }

  isRaw(place) {
    return this.owners.get(place)?.isRaw ?? this.newRaw.has(place);
  }

  resume(roots) {
    this.isPaused = true;
    this.rootCount = roots.length;
    roots.forEach((word, i) => {
      this.words.set("r" + i, word);
      this.writers.delete("r" + i);
    });
  }

  move(event) {
    const [from, to] = event.values.map(placeIn), words = from === to ? 0 : countIn(event.values[2]);
    event.places = Array.from({ length: words }, (_, i) => to + i);
    event.places.forEach((place, i) => {
      const owner = this.owners.get(from + i);
      this.owners.set(place, owner && { ...owner, copies: owner.copies + 1 });
      if (this.newRaw.has(from + i)) this.newRaw.add(place);
      this.left.add(from + i).delete(place);
      if (owner?.offset === 0) this.moved.set(owner.number, place);
    });
  }

  // To just after this many steps. `accesses` are those of the last, each as it was at its moment.
  seek(count) {
    const step = this.steps[count - 1];
    if ((step?.start ?? 0) < this.applied) this.reset();
    Object.assign(this, { count, step, accesses: [] });
    while (this.applied < (step?.end ?? 0)) {
      const event = this.events[this.applied];
      this.apply(event);
      if (this.applied > step.start && isAccess(event))
        this.accesses.push({ ...event, text: accessText(this, event) });
    }
    if (step?.isLast) Object.assign(this, { owners: this.lastOwners, applied: Infinity });
  }

  // The bitmap that this word is part of, and the first word that it covers.
  bitmapAt(place) {
    for (const bitmap of this.bitmaps) {
      const index = (place - bitmap.bits) / bitmap.stride, offset = index * WORD_BITS * bitmap.unit;
      if (Number.isInteger(index) && index >= 0 && offset < bitmap.words)
        return { ...bitmap, first: bitmap.base + offset };
    }
  }

  hasBit({ bits, stride, base, words, unit }, place) {
    const index = Math.floor((place - base) / unit);
    if (!(place >= base && place < base + words)) return false;
    const word = this.words.get(bits + Math.floor(index / WORD_BITS) * stride);
    return (bitsIn(word) >> BigInt(index % WORD_BITS) & 1n) === 1n;
  }

  lastStateOf(place) {
    const owner = this.owners.get(place), kind = extentAt(this.record.after, place)?.[2];
    if (owner) return owner.copies ? "copy" : "live";
    if (isRoot(place)) return "live";
    if (kind === "used") return "garbage";
    if (kind === "waste") return "waste";
    return this.garbage.has(place) ? "freed" : this.firstOwners.has(place) ? "vacated" : "other";
  }

  stateOf(place) {
    const role = this.roles.get(place)?.name, owner = this.owners.get(place);
    if (this.step?.isLast) return this.lastStateOf(place);
    if (role) return role === "forwarding" ? "forwarding" : "borrowed";
    if (this.writers.get(place) === "program") return "program";
    if (owner && this.left.has(place)) return "original";
    if (owner?.copies) return this.writers.has(place) ? "copy" : "claimed";
    if (this.writers.has(place) && !this.hasNotes) return "written";
    const isGarbage = this.garbage.has(place) || this.owners.has(place); // or a copy of some
    return owner || isRoot(place) ? "live" : isGarbage ? "garbage" : "other";
  }
}
