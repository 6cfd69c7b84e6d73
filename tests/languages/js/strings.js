test('characters', function () {
    var text = fresh('a\u00e9\u4e16\ud83d\ude00');
    same([text.length, text[1], text.charAt(2), text.charCodeAt(3), text[5], text.charAt(-1), text.charCodeAt(5)],
         [5, '\u00e9', '\u4e16', 0xd83d, undefined, '', NaN]);
    same('aé世😀', text);
    same(String.fromCharCode(65, 65536 + 66, 0x4e16, 0), 'AB\u4e16\0');
    same(('\u4e16' + fresh('ab')).slice(1) === 'ab', true);
    same({ab: 1}[('\u4e16' + fresh('ab')).slice(1)], 1);
});

test('searching and cutting', function () {
    var text = fresh('one two one');
    same([text.indexOf('one', 1), text.lastIndexOf('one', 7), text.indexOf('', 99), text.indexOf('x')], [8, 0, 11, -1]);
    same([text.slice(-3, -1), text.substring(7, 4), text.substr(-7, 3), text.slice(5, 2)], ['on', 'two', 'two', '']);
    same([text.split(' '), text.split('', 2), text.split(), ''.split(''), ''.split(',')],
         [['one', 'two', 'one'], ['o', 'n'], [text], [], ['']]);
    same(text.replace('two', "[$&|$`|$'|$$|$1]"), 'one [two|one | one|$|$1] one');
    same(text.concat(1, null), 'one two one1null');
    same('\ufeff\t\u00a0 a b\u2029\n'.trim(), 'a b');
    throws(TypeError, function () { String.prototype.trim.call(null); });
});

test('case and order', function () {
    same('Straße é \u01c6'.toUpperCase(), 'STRASSE É \u01c4');
    same('ÀB ΟΔΟΣ'.toLowerCase(), 'àb οδος');
    same(['a'.toLocaleUpperCase(), 'A'.toLocaleLowerCase()], ['A', 'a']);
    same(['a'.localeCompare('b') < 0, 'b'.localeCompare('a') > 0, 'a'.localeCompare('a')], [true, true, 0]);
});

test('strings built piece by piece', function () {
    var right = '', left = '', kept = [];
    for (var i = 0; i < 60; i++) {
        right += i === 30 ? '\u4e16' : 'ab';
        left = i % 10 + left;
        if (i % 20 === 19)
            kept.push(right);
    }
    same([right.length, right.indexOf('\u4e16'), left.slice(0, 11)], [119, 60, '98765432109']);
    same([kept[0] + 'x', kept[1].length], [Array(21).join('ab') + 'x', 79]);
    same([kept[0] + 'y' > kept[0] + 'x', kept[2] === right], [true, true]);
    var object = {};
    object[left + right] = 1;
    same(object[left + kept[2]], 1);
    for (var doubled = left, k = 0; k < 6; k++)
        doubled += doubled;
    same([doubled.length, doubled.charAt(3839)], [3840, '0']);
    switch (left + '') {
    case left.slice(0, 30) + left.slice(30): break;
    default: same('no case', 'a case');
    }
});

test('escapes', function () {
    same(encodeURIComponent('a b/é😀'), 'a%20b%2F%C3%A9%F0%9F%98%80');
    same(encodeURI('/a b?c=é#d'), '/a%20b?c=%C3%A9#d');
    same([decodeURIComponent('%2F%F0%9F%98%80'), decodeURI('%2F%41')], ['/😀', '%2FA']);
    same([escape('a é世+'), unescape('%u4E16%e9%zz')], ['a%20%E9%u4E16+', '世é%zz']);
    throws(URIError, function () { encodeURI('\ud800'); });
    throws(URIError, function () { decodeURI('%C0%80'); });
    throws(URIError, function () { decodeURI('%4'); });
});
