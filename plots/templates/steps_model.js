// Replays a `steps` record, and says what its words mean. It knows no collector: a word's part is
// judged from what the word held before the collection and what it holds afterwards.
// A place is a word's number in the heap, or "r0" for root 0.

const TAG = { special: 0, fixnum: 1, header: 2, reference: 4 };
const TYPE = { pair: 62, free: 63 };
const MOST_GARBAGE_SHOWN = 128;

function addressIn(word) {
  const parts = /^([@r])(\d+)\+(\d)(\*?)$/.exec(word);
  return parts &&
      { place: parts[1] === "r" ? "r" + parts[2] : +parts[2], tag: +parts[3], flag: parts[4] };
}

function letters(number) {
  const last = String.fromCharCode(65 + number % 26);
  return number < 26 ? last : letters(Math.floor(number / 26) - 1) + last;
}

function headerText(bits) {
  const type = Number(bits >> 8n & 63n), marked = (bits >> 3n & 31n) ? "*" : "";
  if (type === TYPE.pair) return "pair" + marked;
  return `${type === TYPE.free ? "free" : "size"} ${bits >> 34n}${marked}`;
}

function valueText(bits) {
  switch (Number(bits & 7n)) {
  case TAG.special: return bits ? `#${bits >> 3n}` : "nil";
  case TAG.fixnum: return String(BigInt.asIntN(64, bits) >> 3n);
  case TAG.header: return headerText(bits);
  default: return "0x" + bits.toString(16);
  }
}

class Replay {
  constructor(record) {
    this.record = record;
    const { before, after } = record;
    // Both lists are in the order of one walk, so unless the graph changed, they match.
    this.matched = before.objects.length === after.objects.length &&
        before.objects.every((object, i) => object.words.length === after.objects[i].words.length);
    this.old = this.owners(before.objects, i => letters(i));
    this.new = this.owners(after.objects, i => !this.matched ? letters(before.objects.length + i) :
        letters(i) + (after.objects[i].at === before.objects[i].at ? "" : "′"));
    const accesses = record.steps.map(([action, place, word, was]) =>
        ({ action, place: action === "root" ? "r" + place : place, word, was }));
    this.initial = this.initialWords(accesses);
    this.spaces = new Map([...this.initial.keys()].map(place => [place, this.spaceOf(place)]));
    const isTable = place => this.spaces.get(place) === "table";
    this.bitmaps = findBitmaps(accesses, record.roots, isTable, place => this.objectAt(place),
                               [...this.old.keys(), ...this.new.keys()]);
    this.steps = foldZeros(accesses, isTable);
    this.hideIdleTables(accesses);
    this.garbage = this.findGarbage();
    this.seek(0);
  }

  owners(objects, nameOf) {
    const owners = new Map();
    objects.forEach((object, number) => object.words.forEach((word, offset) => {
      const raw = offset > 0 && offset < object.first_slot;
      owners.set(object.at + offset, { number, name: nameOf(number), offset, word, raw });
    }));
    return owners;
  }

  extentAt(place) {
    return this.record.before.extents.find(([at, words]) => place >= at && place < at + words);
  }

  // A free chunk's two words of bookkeeping are shown where they lie.
  spaceOf(place) {
    if (typeof place === "string") return "roots";
    const [, words, kind] = this.extentAt(place) ?? [];
    return kind === "reserve" ? "reserve" : kind === "table" && words > 2 ? "table" : "heap";
  }

  // Undefined for a word whose old contents are stale and never read.
  initialWords(accesses) {
    const words = new Map(this.record.roots.map((word, i) => ["r" + i, word]));
    this.old.forEach((owner, place) => words.set(place, owner.word));
    for (const { action, place, word, was } of accesses) {
      if (action === "phase" || words.has(place)) continue;
      const held = ["used", "table"].includes(this.extentAt(place)?.[2]);
      words.set(place, action === "load" ? word : held ? was : undefined);
    }
    this.new.forEach((owner, place) => words.has(place) || words.set(place, owner.word));
    return words;
  }

  hideIdleTables(accesses) {
    const busy = new Set(this.steps.map(step => step.place));
    for (const { place, word, was } of accesses)
      if (word !== "x0" || (was ?? "x0") !== "x0") busy.add(place);
    this.spaces.forEach((space, place) =>
        space === "table" && !busy.has(place) && this.spaces.delete(place));
  }

  // Words that were held but not live. Unless they are few, only those that are touched get a box.
  findGarbage() {
    const garbage = new Set(), held = this.record.before.extents.filter(e => e[2] === "used");
    const isDead = place => !this.old.has(place) && !this.isPairHeader(place);
    if (held.reduce((sum, [, words]) => sum + words, 0) <= this.old.size + MOST_GARBAGE_SHOWN)
      for (const [at, words] of held)
        for (let place = at; place < at + words; place++) this.spaces.set(place, this.spaceOf(place));
    for (const place of this.spaces.keys())
      if (this.extentAt(place)?.[2] === "used" && isDead(place)) garbage.add(place);
    return garbage;
  }

  // The live object that has this word, before the collection or else after it.
  objectAt(place) {
    return this.old.get(this.isPairHeader(place) ? place + 1 : place) ?? this.new.get(place);
  }

  // The names of the objects that these bits of a bitmap's word stand for.
  objectsOfBits(place, bits) {
    const { base } = this.bitmaps.get(place);
    return [...new Set(bits.map(bit => this.objectAt(base + bit)?.name ?? "garbage"))];
  }

  // To just after this many steps.
  seek(count) {
    Object.assign(this, { count, words: new Map(this.initial), written: new Set(), phase: "",
                          loads: 0, stores: 0, step: this.steps[count - 1] });
    for (const { action, place, word } of this.steps.slice(0, count).flatMap(s => s.parts ?? s)) {
      this.loads += action === "load";
      this.stores += action === "store";
      if (action === "phase") {
        this.phase = place;
      } else if (action !== "load") {
        this.replaced = this.words.get(place);
        this.words.set(place, word);
        this.written.add(place);
      }
    }
  }

  newAddressOf(owner) {
    return this.matched ? this.record.after.objects[owner.number].at : undefined;
  }

  isFinal(place, word) {
    if (typeof place !== "string") return this.new.get(place)?.word === word;
    const first = addressIn(this.initial.get(place)), now = addressIn(word);
    const object = this.old.get(first?.place);
    return Boolean(object && now) && now.tag === first.tag && !now.flag &&
        now.place === this.newAddressOf(object);
  }

  // It is in an object's first word or, failing that, its second.
  isForwarding(place, word) {
    const owner = this.old.get(place), target = addressIn(word);
    if (!owner || !target || this.new.has(place) || target.place !== this.newAddressOf(owner))
      return false;
    return owner.offset === 0 ||
        (owner.offset === 1 && !this.isForwarding(place - 1, this.words.get(place - 1)));
  }

  // Some collectors put a header before each pair.
  isPairHeader(place) {
    return this.old.get(place + 1)?.offset === 0 && !this.old.has(place) &&
        this.textOf(place, this.initial.get(place)).startsWith("pair");
  }

  // The first word, that header included, of the object that was at this place.
  headOf(place) {
    if (!this.old.has(place)) return undefined;
    return this.isPairHeader(place - 1) ? place - 1 : place;
  }

  // Whether an object's head points at a slot that once pointed at the object.
  isThreaded(place, word) {
    return this.headOf(addressIn(this.initial.get(addressIn(word)?.place))?.place) === place;
  }

  stateOf(place) {
    const word = this.words.get(place), live = this.old.has(place) || typeof place === "string";
    if (this.written.has(place) && this.isFinal(place, word)) return "final";
    if (this.garbage.has(place) && !this.written.has(place)) return "garbage";
    if (word === this.initial.get(place)) return live ? "original" : "other";
    if (this.isForwarding(place, word)) return "forwarding";
    const lasting = this.spaces.get(place) === "table" ||
        (!live && /^(free \d+|pair)$/.test(this.textOf(place, word)));
    return lasting ? "other" : "temporary";
  }

  ownerOf(place) {
    const old = this.old.get(place), next = this.new.get(place);
    if (old && next) return this.stateOf(place) === "final" ? next : old;
    return old ?? (this.written.has(place) ? next : undefined);
  }

  textOf(place, word) {
    if (word === undefined) return "";
    const target = addressIn(word);
    if (target) return `${target.tag >= TAG.reference ? "→" : "⇒"} ${target.place}${target.flag}`;
    if (this.spaces.get(place) === "table" && word === "x0") return "0";
    if (this.bitmaps?.has(place)) return this.objectsOfBits(place, bitsGained(word)).join(" ");
    const raw = [this.old.get(place), this.new.get(place)].some(o => o?.raw && o.word === word);
    return raw || this.spaces.get(place) === "table" ? "0" + word : valueText(BigInt("0" + word));
  }

  tableName(place) {
    const bitmap = this.bitmaps.get(place);
    return !bitmap ? "a side table" : bitmap.marks ? "mark bits" : "a bitmap";
  }

  nameOf(place) {
    if (typeof place === "string") return "root " + place;
    if (this.isPairHeader(place))
      return `word ${place} (${this.old.get(place + 1).name}'s header)`;
    const owner = this.ownerOf(place) ?? this.new.get(place);
    const detail = this.spaces.get(place) === "table" ? this.tableName(place) :
        owner ? `${owner.name}.${owner.offset}` : this.stateOf(place) === "garbage" && "garbage";
    return `word ${place}` + (detail ? ` (${detail})` : "");
  }
}
