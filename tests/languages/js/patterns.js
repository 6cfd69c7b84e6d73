test('matching', function () {
    var found = /(\d+)(x)?-(\w)/.exec(fresh('ab 12-c'));
    same([found, found.index, found.input], [['12-c', '12', undefined, 'c'], 3, 'ab 12-c']);
    same([/a.*?b/.exec('a1b2b'), /(?=(a+))a/.exec('baa'), /a(?!b)./.exec('abac'), /(a)\1/i.exec('aA')],
         [['a1b'], ['a', 'aa'], ['ac'], ['aA', 'a']]);
    same([/\1(a)/.test('a'), /(?:(a)|b)\1c/.test('bc'), /a{2,}/.test('a'), /a{,2}/.test('a{,2}')], [true, true, false, true]);
});

test('where JavaScript differs from Perl', function () {
    same([/a$/.test('a\n'), /^b$/m.test('a\u2028b\rc'), /./.test('\n\r\u2029'), /./.test('\u0085')], [false, true, false, true]);
    same([/[^]/.test('\n'), /[]/.test('a'), /[[:a:]]/.test(':]'), /[\b]/.test('\b'), /\cJ\x41\u0042\0/.test('\nAB\0')],
         [true, false, true, true, true]);
    same([/^\s+$/.test('\ufeff\u00a0\v\u3000'), /[\S]/.test('\u00a0'), /\w|\d/.test('é\u0660'), /\v/.test('\n')], [true, false, false, false]);
    same([/\a\e\h\Q\z/.test('aehQz'), /é/i.test('É'), /^.$/.test('😀'), /\ud83d/.test('😀'), /[\d-x]/.test('-')],
         [true, true, false, true, true]);
    throws(SyntaxError, function () { RegExp('a++'); });
    throws(SyntaxError, function () { RegExp('[b-a]'); });
    throws(SyntaxError, function () { RegExp('(*ACCEPT)'); });
});

test('the object', function () {
    var pattern = new RegExp('a', 'gi');
    same([pattern.source, pattern.global, pattern.ignoreCase, pattern.multiline, String(pattern)], ['a', true, true, false, '/a/gi']);
    same([pattern.test('bAa'), pattern.lastIndex, pattern.test('bAa'), pattern.test('bAa'), pattern.lastIndex], [true, 2, true, false, 0]);
    same([RegExp(pattern) === pattern, new RegExp(pattern) === pattern, String(RegExp('')), String(RegExp('/'))],
         [true, false, '/(?:)/', '/\\//']);
    function literal() { return /a/g; }
    same(literal() === literal(), false);
});

test('the methods of strings', function () {
    same(['a1b22'.match(/\d+/g), 'a'.match(/b/g), 'ab'.match(/x*/g), 'a1'.match('\\d'), 'ab'.search(/b/)],
         [['1', '22'], null, ['', '', ''], ['1'], 1]);
    same(['ab cd'.replace(/(\w)(\w)/g, '$2$1$3'), 'ab'.replace(/x*/g, '-'), 'a'.replace(/(a)/, '$01$10')], ['ba$3 dc$3', '-a-b-', 'aa0']);
    same(['a1b2'.split(/(\d)/), 'ab'.split(/x*/), 'a, b,c'.split(/,\s*/, 2), ''.split(/x*/)],
         [['a', '1', 'b', '2', ''], ['a', 'b'], ['a', 'b'], []]);
});

test('JSON.parse', function () {
    var value = JSON.parse(' {"a": [1, -2.5e1, true, null], "b\\u00e9\\n": {"": "\\"\\/"}, "c": 1, "c": -0} ');
    same([value.a, value['bé\n'][''], value.c], [[1, -25, true, null], '"/', -0]);
    ['', '[1,]', '{a: 1}', "'a'", '01', '1.', '"\n"', '"\\x41"', '[1] 2', 'nul'].forEach(function (text) {
        throws(SyntaxError, function () { JSON.parse(text); });
    });
});

test('JSON.stringify', function () {
    same(JSON.stringify({a: [undefined, NaN, churn, -0], b: undefined, c: new String('"\n\u0001é'), d: new Date(0)}),
         '{"a":[null,null,null,0],"c":"\\"\\n\\u0001é","d":"1970-01-01T00:00:00.000Z"}');
    same(JSON.stringify({a: [1, {}], b: []}, null, 1), '{\n "a": [\n  1,\n  {}\n ],\n "b": []\n}');
    same([JSON.stringify({a: 1, b: 2, 3: 4}, ['b', 3, 'b']), JSON.stringify(undefined)], ['{"b":2,"3":4}', undefined]);
    var shared = {}, cycle = [shared, shared];
    same(JSON.stringify(cycle), '[{},{}]');
    shared.back = cycle;
    throws(TypeError, function () { JSON.stringify(cycle); });
});

test('case beyond ASCII', function () {
    same(['Ask'.replace(/[\u00a0-\uffff]/gi, '?'), /\u212a|\u017f/i.test('kKsS'), /é\b/i.test('Éa')], ['Ask', false, true]);
    same([/^σ+$/i.test('Σσς'), /^[а-я\d-é]+$/i.test('Яя1-É'), /[^é]/i.test('É'), /é/.test('É')], [true, true, false, false]);
});

test('an object in JSON with many members', function () {
    for (var members = [], i = 0; i < 70; i++)
        members.push('"k' + i + '":' + i);
    same(JSON.stringify(JSON.parse('{' + members + ',"k0":0}')), '{' + members + '}');
});
