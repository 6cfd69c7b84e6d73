// Array's methods, where the fast paths on its elements meet the general ones.
const range = count => Array.from({length: count}, (_, i) => i);

test('both ends', () => {
    const queue = range(80);
    while (queue.length > 3)
        queue.shift();
    queue.unshift(fresh('aa'), fresh('bb'));
    same(queue, ['aa', 'bb', 77, 78, 79]);
    const stack = range(80);
    while (stack.length > 2)
        stack.pop();
    stack.length = 4;
    same([stack, 2 in stack], [[0, 1, undefined, undefined], false]);
});

test('splice agrees with toSpliced', () => {
    for (const start of [0, 1, 5, 7])
        for (const rest of [[2], [0, 'a'], [1, 'a', 'b', 'c'], [3, 'a']]) {
            const list = range(7), expected = list.toSpliced(start, ...rest);
            same(list.splice(start, ...rest), range(7).slice(start, start + rest[0]));
            same(list, expected);
        }
});

test('a length that changes under a method', () => {
    const list = range(6), cut = value => ({valueOf() { list.length = 2; return churn(value); }});
    same(Object.keys(list.slice(cut(1))), ['0']);
    list.push(2, 3);
    same(list.includes(undefined, cut(0)), true);
});

test('species and spreading', () => {
    class List extends Array {}
    const list = List.from([1, [2, [3]]], churn);
    same([list.map(churn), list.flat(2), list.concat(1), list.with(0, 1)].map(x => x instanceof List), [true, true, true, false]);
    same(list.flatMap(x => churn([x, fresh('aa')])), [1, 'aa', [2, [3]], 'aa']);
    same([0].concat({length: 1, [Symbol.isConcatSpreadable]: true, get 0() { return fresh('aa'); }}), [0, 'aa']);
    same([...['a'].entries()], [[0, 'a']]);
});

test('searching', () => {
    const list = [NaN, -0, 2n ** 70n, fresh('a long string, to be a rope') + '!', , 0.5];
    same([NaN, 0, 2n ** 70n, 'a long string, to be a rope!', undefined, 0.5].map(x => list.indexOf(x)), [-1, 1, 2, 3, -1, 5]);
    same([list.includes(NaN), list.includes(undefined), list.findLastIndex(x => !x), list.at(-1)], [true, true, 4, 0.5]);
});

test('lengths past 2^32', () => {
    const huge = {length: 2 ** 53 - 2};
    same([Array.prototype.push.call(huge, 'a'), Array.prototype.pop.call(huge)], [2 ** 53 - 1, 'a']);
    throws(TypeError, () => Array.prototype.push.call(huge, 1, 2));
    throws(RangeError, () => Array.prototype.toReversed.call(huge));
});

test('sort is stable, and survives its comparison', () => {
    const sorted = range(70).sort((a, b) => a % 3 - b % 3);
    same(sorted, [0, 1, 2].flatMap(rest => range(70).filter(x => x % 3 === rest)));
    same([3n, , 20, undefined, 1.5, '100'].toSorted(), [1.5, '100', 20, 3n, undefined, undefined]);
    const list = [3, 1, 2];
    throws(URIError, () => list.sort(() => { throw new URIError(); }));
    same(list.sort((a, b) => (list.length = 0, churn(a - b))), [1, 2, 3]);
});

test('runs of holes are passed over, but not what appears in them', () => {
    const far = 50000, sparse = () => Object.assign([], {3: 'b', 700: undefined, [far]: 'a'});
    const seen = [];
    sparse().forEach((value, i, array) => {
        seen.push(i);
        if (i === 700)
            array[9001] = churn('c');
    });
    same(seen, [3, 700, 9001, far]);
    same([sparse().indexOf('a'), sparse().indexOf(undefined), sparse().includes(undefined, 701)], [far, 700, true]);
    same([sparse().join(''), sparse().reduce((a, b) => a + b), [sparse()].flat().length], ['ba', 'bundefineda', 3]);
    same(Object.keys([0].concat(sparse()).slice(2)), ['2', '699', `${far - 1}`]);
    same(Object.entries(sparse().sort()), [['0', 'a'], ['1', 'b'], ['2', undefined]]);
    same(Object.setPrototypeOf(sparse(), Object.assign([], {5000: 'c'})).join(''), 'bca');
    same([].join.call(Object.assign(new String('abcdef'), {9: 'g'}), ''), 'abcdef');
});
