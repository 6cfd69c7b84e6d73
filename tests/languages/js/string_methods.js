function late(value) {
    return {toString: () => churn(fresh(value)), valueOf: () => churn(Number(value))};
}

test('searching', function () {
    var text = fresh('one two one two three');
    same([text.includes(late('three')), text.startsWith(late('two'), late('4')), text.endsWith('one', 3), text.endsWith('')],
         [true, true, true, true]);
    same([text.includes('one', 9), text.startsWith('three!', 16), text.indexOf('e', 11), text.indexOf('threes')], [false, false, 19, -1]);
    var long = '\u0100'.repeat(70);
    same([('\u0001'.repeat(71) + long).indexOf(long), long.indexOf(long, 1)], [71, -1]);
    throws(TypeError, () => text.startsWith(/o/));
    same([text.at(-1), text.at(21), text.at(-22), text.charAt(1.9), text.charAt(Infinity)], ['e', undefined, undefined, 'n', '']);
});

test('building', function () {
    same([fresh('ab').repeat(late('3')), ''.repeat(1e15), 'a'.padStart(6, late('xy')), 'a'.padEnd(3), 'a'.padEnd(9, '')],
         ['ababab', '', 'xyxyxa', 'a  ', 'a']);
    throws(RangeError, () => 'a'.repeat(-1));
    throws(RangeError, () => 'ab'.repeat(2 ** 30));
    throws(RangeError, () => 'a'.padEnd(2 ** 30));
    same([' a '.trimStart(), ' a '.trimEnd(), ''.trimLeft === ''.trimStart], ['a ', ' a', true]);
    same([String.raw`a\n${late('b')}c`, String(Symbol('s')), 'a'.link(late('"')), 'a'.bold()],
         ['a\\nbc', 'Symbol(s)', '<a href="&quot;">a</a>', '<b>a</b>']);
    same([fresh('aaa').replaceAll('aa', late('$&$&')), 'ab'.replaceAll('', '-'), 'aba'.replaceAll('a', (a, at) => churn(at))],
         ['aaaaa', '-a-b-', '0b2']);
});

test('code points', function () {
    same([[...fresh('a😀\ud83d')], '😀'.codePointAt(0), '😀'.codePointAt(1), String.fromCodePoint(late('97'), 0x1f600)],
         [['a', '😀', '\ud83d'], 0x1f600, 0xde00, 'a😀']);
    throws(RangeError, () => String.fromCodePoint(0x110000));
    same(['😀'.isWellFormed(), '\ude00\ud83d'.isWellFormed(), '\ude00😀\ud83d'.toWellFormed()], [true, false, '\ufffd😀\ufffd']);
    same(['e\u0301'.normalize(), 'é\ud800'.normalize('NFD'), 'ﬁ²'.normalize(late('NFKC'))], ['é', 'e\u0301\ud800', 'fi2']);
    throws(RangeError, () => ''.normalize('nfc'));
});

test('the order of a dictionary', function () {
    var words = ['', ' a', '_a', '-a', '.a', '$', '10', '9', 'a', 'A', 'á', 'à', 'a b', 'ab', 'Ab', 'ss', 'ß', 'st', 'Z', 'ω'];
    same(words.slice().reverse().sort((a, b) => a.localeCompare(b)), words);
    same(['é'.localeCompare('e\u0301'), 'a10'.localeCompare('a9', 'en', {numeric: true}), 'a01'.localeCompare('a1', 'en', {numeric: true})],
         [0, 1, 0]);
    same(['base', 'accent', 'case', 'variant'].map(sensitivity => ['á', 'A'].map(b => 'a'.localeCompare(b, 'en', {sensitivity}))),
         [[0, 0], [-1, 0], [0, -1], [-1, -1]]);
});
