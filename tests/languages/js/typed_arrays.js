const moving = value => ({valueOf: () => churn(value)});

test('conversion', () => {
    const values = [-1, 256.7, 2.5, 3.5, NaN, 2 ** 32 + 5];
    same([...new Int8Array(values)], [-1, 0, 2, 3, 0, 5]);
    same([...new Uint8ClampedArray(new Float64Array(values))], [0, 255, 2, 4, 0, 255]);
    same([...new Uint8ClampedArray(Int8Array.of(-1, 1))], [0, 1]);
    same([...Float32Array.from([0.1, -0].values())], [Math.fround(0.1), -0]);
    same([...new BigInt64Array(BigUint64Array.of(-1n, 2n ** 63n))], [-1n, -(2n ** 63n)]);
    throws(TypeError, () => new BigInt64Array(new Int8Array(1)));
    throws(RangeError, () => new Float64Array(2 ** 50));
    throws(RangeError, () => new Int16Array(new ArrayBuffer(4), 1));
});

test('keys that are numbers', () => {
    const array = new Uint8Array(2);
    for (const key of [1, 2, -1, '1.5', '-0', '01'])
        array[key] = moving(7);
    same([Object.keys(array), array[1], array[2], '1.5' in array], [['0', '1', '01'], 7, undefined, false]);
    same([Reflect.deleteProperty(array, 0), Reflect.deleteProperty(array, 2)], [false, true]);
    throws(TypeError, () => Object.freeze(array));
});

test('views share their bytes', () => {
    const bytes = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8, 9), view = new DataView(bytes.buffer, 1);
    same([view.getUint16(0), view.getUint16(0, true), view.getBigInt64(0)],
         [0x0203, 0x0302, 0x0203040506070809n]);
    view.setFloat32(moving(2), moving(1.5));
    bytes.subarray(moving(7)).fill(moving(0));
    same([...new Uint8Array(bytes.buffer.slice(moving(2)))], [3, 0x3F, 0xC0, 0, 0, 0, 0]);
    throws(RangeError, () => view.getInt32(5));
    new Uint16Array(bytes.buffer, 0, 3).set(bytes.subarray(0, 3));
    same([...new Uint16Array(bytes.buffer, 0, 3)], [1, 2, 3]);
});

test('methods whose arguments and callbacks allocate', () => {
    const array = Float64Array.from([1, 2, 3, 4], n => churn(n + 0.5));
    same([...array.map(n => moving(n * 2))], [3, 5, 7, 9]);
    same([...array.filter(n => churn(n > 2)).reverse()], [4.5, 3.5, 2.5]);
    same([...array.with(moving(-1), moving(0)).copyWithin(moving(1), moving(0), 2)], [1.5, 1.5, 2.5, 0]);
    same([...array.toSorted((a, b) => moving(b - a))], [4.5, 3.5, 2.5, 1.5]);
    same([array.indexOf(3.5, moving(1)), array.join({toString: () => fresh('|')})], [2, '1.5|2.5|3.5|4.5']);
    array.set([moving(8), moving(9)], moving(2));
    class Derived extends Float64Array {}
    const part = new Derived(array).slice(moving(1), moving(-1));
    same([part instanceof Derived, [...part]], [true, [2.5, 8]]);
    throws(URIError, () => array.sort(() => decodeURI('%')));
});

test('sorting in the order of numbers', () => {
    same([...Float32Array.of(NaN, 0, -0, -Infinity, -NaN, 1, -2).sort()], [-Infinity, -2, -0, 0, 1, NaN, NaN]);
    same([...BigInt64Array.of(1n, -(2n ** 63n), -1n).sort()], [-(2n ** 63n), -1n, 1n]);
    for (const Kind of [Int8Array, Uint16Array, Int32Array, Float64Array]) {
        const array = new Kind(80).map((_, i) => i * 7919 % 1009 - 500);
        same([...array.toSorted()], [...array].sort((a, b) => a - b));
    }
});
