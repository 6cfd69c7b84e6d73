function groupsOf(match) {
    return Object.entries(match.groups).join(';');
}

test('repeats', function () {
    same([/(?:(a)|b)*/.exec('ab'), /(?:a?|b)*/.exec('ab'), /(a*)*/.exec('b'), /(a*)+/.exec('b')],
         [['ab', undefined], ['ab'], ['', undefined], ['', '']]);
    same([/^a[]?$/.test('a'), /^a[]*$/.test('a'), /^[]*x/.test('x')], [true, true, true]);
    same([/^(?:[0-9a-f]{2}){1,4096}$/.test('00ff'), /a{99999999999}/.test('a')], [true, false]);
    var quoted = '"' + 'ab\\"'.repeat(1000) + '"';
    same(/^"(?:[^"\\]|\\.)*"/.exec(quoted)[0].length, 4002);
    for (var wide = /&|[^\x00-\xff]/g, i = 0; i < 80; i++)
        same('a\u4e2d\u6587b'.match(wide).length, 2);
});

test('looking behind, and names', function () {
    same([/(?<=(\d+)(\d+))$/.exec('1053'), /(?<=\1(a))b/.exec('aab'), /(?<!a+)b/.exec('aab cb').index],
         [['', '1', '053'], ['b', 'a'], 5]);
    var date = /(?<year>\d{4})-(?<month>\d\d)(?<day>-\d\d)?/d.exec(fresh('in 2023-06'));
    same([groupsOf(date), Object.getPrototypeOf(date.groups)], ['year,2023;month,06;day,', null]);
    same([date.indices, date.indices.groups.month], [[[3, 10], [3, 7], [8, 10], undefined], [8, 10]]);
    same([/\k<x>(?<x>.)\k<x>/.exec('abb'), /\k<x>/.test('k<x>')], [['bb', 'b'], true]);
    ['(?<a>.)(?<a>.)', '(?<a>.)\\k<b>', '(?<1>.)', '(?<=a)*', '{1}'].forEach(function (source) {
        throws(SyntaxError, () => RegExp(source));
    });
});

test('Unicode', function () {
    same([/^.$/u.test('😀'), /\ud83d/u.test('😀'), /^[\u{1f600}-\u{1f64f}]{2}$/u.test('😀😁'), /(?<=^.)x/u.test('😀x')],
         [true, false, true, true]);
    same([/\u1f80/i.test('\u1f88'), /\u1f80/iu.test('\u1f88'), /k/iu.test('\u212a'), /\W/iu.test('\u017f'), /i/iu.test('İı')],
         [false, true, true, false, false]);
    same(['a Ωж1,😀'.match(/\p{Lu}|\p{sc=Cyrl}|\p{Emoji_Presentation}/gu), 'a,1'.replace(/\P{Letter}/gu, '')],
         [['Ω', 'ж', '😀'], 'a']);
    same([/\p{sc=Hira}/u, /\p{scx=Hiragana}/u, /\p{sc=Common}/u, /\p{scx=Common}/u].map(p => p.test('ー')),
         [false, true, true, false]);
    same(['abc1'.match(/[\w--[b\d]]/gv), 'aBé'.match(/[\p{Ll}&&\p{ASCII}]/gv), 'abc'.match(/[a\q{ab|c}]/gv)],
         [['a', 'c'], ['a'], ['ab', 'c']]);
    ['\\p{lu}', '\\p{Script}', '\\a', '\\1', '{', '[\\d-x]', '\\u{110000}'].forEach(function (source) {
        throws(SyntaxError, () => RegExp(source, 'u'));
    });
    same(['😀a'.split(/(?:)/u), '😀'.replace(/(?:)/gu, '-')], [['😀', 'a'], '-😀-']);
});

test('flags and lastIndex', function () {
    var sticky = /a/y;
    same([sticky.test('ba'), (sticky.lastIndex = 1, sticky.test('ba')), sticky.lastIndex], [false, true, 2]);
    same(['aaba'.replace(/a/gy, '-'), /a.b/s.test('a\nb'), RegExp('', 'ysmigd').flags], ['--ba', true, 'dgimsy']);
    sticky.lastIndex = {valueOf: () => churn(1)};
    same(sticky.exec(fresh('ba')).index, 1);
    throws(TypeError, () => Object.freeze(/a/g).test('a'));
    throws(SyntaxError, () => RegExp('', 'uv'));
    same([RegExp('\n/[/]').source, RegExp.prototype.source, String(/a/.compile('b', 'i'))], ['\\n\\/[/]', '(?:)', '/b/i']);
});

test('the last match', function () {
    /(b)(x)?(c)/.test(fresh('abcd'));
    /z/.test('none');
    same([RegExp.$1, RegExp.$2, RegExp.$9, RegExp.lastMatch, RegExp.lastParen, RegExp.leftContext, RegExp["$'"], RegExp.input],
         ['b', '', '', 'bc', 'c', 'a', 'd', 'abcd']);
});

// A subclass takes the specification's steps, and must agree with the shorter way.
[RegExp, class extends RegExp {}].forEach(Kind => test('the methods, by ' + (Kind.name || 'a subclass'), function () {
    var text = fresh('a1 b22');
    same([text.match(new Kind('\\d+', 'g')), text.search(new Kind('b')), text.split(new Kind('(\\d)\\d?'))],
         [['1', '22'], 3, ['a', '1', ' b', '2', '']]);
    same(Array.from(text.matchAll(new Kind('(?<n>\\d+)|$', 'g')), groupsOf), ['n,1', 'n,22', 'n,']);
    same(text.replace(new Kind('(?<n>\\d+)', 'g'), "[$<n>$<m>$1$2$$$`$<]$"), 'a[11$2$a$<]$ b[2222$2$a1 b$<]$');
    same(text.replaceAll(new Kind('(?<c>[a-z])(x)?', 'g'), (all, c, x, at, whole, named) =>
        churn([named.c, x, at, whole.replace(/\D/g, '')].join())), 'a,,0,1221 b,,3,12222');
    var changing = new Kind('\\d', 'g');
    same(text.replace(changing, () => (changing.compile('a'), '#')), 'a# b##');
    throws(URIError, () => text.replace(new Kind('2'), () => decodeURI('%')));
    throws(TypeError, () => text.replaceAll(new Kind('2'), ''));
}));

test('patterns that are no RegExp', function () {
    var results = [{0: 'bc', length: 1, index: 1}, {0: 'c', length: 1, index: 2}, null];
    var fake = {flags: 'g', exec: () => churn(results.shift()), [Symbol.replace]: RegExp.prototype[Symbol.replace]};
    same(fresh('abcd').replace(fake, '<$&>'), 'a<bc>d');
    same('ab'.split({[Symbol.split]: (text, limit) => [text, limit]}, 3), ['ab', 3]);
    same(RegExp({source: 'a', flags: 'i', [Symbol.match]: true}).test('A'), true);
});

test('replacing the front by nothing leaves the rest', () => {
    const rest = 'xyz'.repeat(100);
    same([fresh('ab ' + rest).replace(/^\w+ /, ''), fresh('aa' + rest).replaceAll('a', () => churn(''))], [rest, rest]);
    same(['ab'.replace(/ab/, ''), 'ab'.replace(/(?:)/, '')], ['', 'ab']);
});
