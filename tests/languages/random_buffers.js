// Calls Buffer's functions with seeded random arguments, and prints what each gives or throws.
let seed = 7;
const below = n => (seed = seed * 48271 % 2147483647) % n, pick = (...values) => values[below(values.length)];
const encoding = () => pick(undefined, 'utf8', 'UTF-8', 'hex', 'base64', 'base64url', 'latin1', 'ascii', 'utf16le');
const text = () => pick('', 'a', 'hé€😀', '00ff7g', 'abc', 'aGk=', 'a-_ b\nc+/9', '0aF');
const bytes = () => Buffer.from(Array.from({length: pick(0, 1, 4, 8, 9, 60)}, () => pick(97, 0, 255, below(256))));
const place = () => pick(undefined, 0, 1, 3, 7), value = () => pick(0, -1, 127, 255, 1.5, -32769, 2 ** 31, 2 ** 40);
const order = () => pick('BE', 'LE'), sign = () => pick('Int', 'UInt', 'Uint');

const actions = [
    () => Buffer.from(text(), encoding()),
    () => Buffer.byteLength(text(), pick(undefined, 'latin1', 'ucs2')),
    () => Buffer.alloc(below(9), pick(undefined, 257, 'ab', 'é', Buffer.from([1, 2]))),
    () => Buffer.concat([bytes(), new Uint8Array([1]), bytes()], pick(undefined, 3, 12)),
    () => [Buffer.isEncoding(pick('hex', 'no', 1)), Buffer.isBuffer(pick(bytes(), new Uint8Array(1)))],
    b => b.toString(pick(encoding(), encoding(), 'no'), place(), place()),
    b => [JSON.stringify(b), Buffer.from(b.toJSON()), {b}, `${b}`, b.map(byte => byte + 1)],
    b => [b.slice(-3).fill(1), b.subarray(place(), place()), b],
    b => [b.write(text(), ...pick([], ['hex'], [below(3), 'base64'], [0, b.length >> 1, 'utf16le'])), b],
    b => [b.compare(bytes()), b.equals(Buffer.from(b)), Buffer.compare(bytes(), b)],
    b => [bytes().copy(b, place(), 0, place()), b],
    b => b[pick('indexOf', 'lastIndexOf', 'includes')](pick(97, 'a', 'aa', '', Buffer.from([0])), pick(place(), -2)),
    b => b[pick('swap16', 'swap32', 'swap64')](),
    b => b['read' + pick(sign() + 8, sign() + pick(16, 32) + order(), pick('Float', 'Double', 'BigInt64') + order())](place()),
    b => b['read' + sign() + order()](below(4), 1 + below(7)),
    b => [b['write' + pick(sign() + 8, sign() + pick(16, 32) + order(), pick('Float', 'Double') + order())](value(), place()), b],
    b => [b['write' + sign() + order()](value(), below(4), 1 + below(6)), b],
    b => [b['writeBig' + sign() + 64 + order()](pick(-1n, 2n ** 63n, 5n), place()), b],
];

for (let i = 0; i < 1500; i++) {
    try {
        console.log(i, [actions[i % actions.length](bytes())].flat());
    } catch (error) {
        console.log(i, error.name, error.code);
    }
}
