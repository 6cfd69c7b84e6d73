// A string's bytes move when it does, and every conversion of an argument can move them.
function textual(text) {
    return {toString: function () { return churn(fresh(text)); }};
}

function numeric(number) {
    return {valueOf: function () { return churn(number); }};
}

test('operators', function () {
    same(textual('left ') + textual('right'), 'left right');
    same([textual('aa') < textual('ab'), fresh('aa') == textual('aa'), textual('1.5') * textual('2.5')], [true, true, 3.75]);
    same([textual('2.5') - numeric(1), textual('12') << textual('01'), textual('key') in {key: 1}], [1.5, 24, true]);
    var object = {key: fresh('aa')};
    object[textual('key')] += textual('bb');
    same([object.key, delete object[textual('key')], object.key], ['aabb', true, undefined]);
});

test('methods', function () {
    function call(name) {
        return String.prototype[name].apply(textual('one \u4e16 two one'), [].slice.call(arguments, 1));
    }
    same([call('indexOf', textual('one'), numeric(1)), call('lastIndexOf', textual('one'), numeric(9))], [10, 0]);
    same([call('slice', numeric(4), numeric(-4)), call('substring', numeric(9), numeric(6)), call('substr', numeric(6), numeric(2))],
         ['\u4e16 two', 'two', 'tw']);
    same([call('charAt', numeric(4)), call('charCodeAt', numeric(4))], ['\u4e16', 0x4e16]);
    same(call('split', textual(' t'), numeric(5)), ['one \u4e16', 'wo one']);
    same(call('concat', textual('aa'), textual('bb')), 'one \u4e16 two oneaabb');
    same(call('replace', textual('two'), textual('<$&>')), 'one \u4e16 <two> one');
    same([call('search', textual('t.o')), call('match', textual('(t)(.o)')), call('localeCompare', textual('zz')) < 0],
         [6, ['two', 't', 'wo'], true]);
    same([call('toUpperCase'), call('trim').length], ['ONE \u4e16 TWO ONE', 13]);
});

test('functions', function () {
    same([parseInt(textual('ff'), numeric(16)), String.fromCharCode(numeric(97), numeric(0x4e16))], [255, 'a\u4e16']);
    same([Math.max(numeric(1.5), textual('2.5')), Math.pow(textual('1.5'), textual('02')), (1.25).toFixed(numeric(3))], [2.5, 2.25, '1.250']);
    same(decodeURIComponent(textual(encodeURIComponent(textual('é é')))), 'é é');
    same(Function(textual('aa'), textual('bb'), textual('return aa + bb'))(1, 2), 3);
    same(Error.prototype.toString.call({name: textual('Name'), message: textual('why')}), 'Name: why');
    same(new TypeError(textual('why')).message, 'why');
    same(new Date(0).setUTCHours(numeric(1), numeric(1)), Date.UTC(numeric(1970), numeric(0), 1, numeric(1), 1));
    same(String(new RegExp(textual('a+'), textual('gi'))), '/a+/gi');
});

test('a pattern over a string that moves', function () {
    ['ab12 cd34 ef56', 'ab12 \u4e16 cd34 ef56'].forEach(function (text) {
        same(fresh(text).replace(/([a-z]+)(\d+)/g, function (all, letters, digits, at, whole) {
            same(whole.substr(at, 4), all);
            return textual(digits + letters);
        }).slice(-9), '34cd 56ef');
        same(fresh(text).split(/(\d)\d /).slice(-2), ['3', 'ef56']);
        same(fresh(text).match(/\w\d/g), ['b1', 'd3', 'f5']);
    });
    var pattern = /(b+)(c+)/g;
    pattern.lastIndex = numeric(3);
    same(pattern.exec(textual('abc abbcc')), ['bbcc', 'bb', 'cc']);
});

test('a pattern that is used again inside its own replacement', function () {
    var pattern = /(\w)(\w*)/g;
    function spell(all, first, rest) {
        return first + '.' + rest.replace(pattern, spell);
    }
    same(fresh('abc de').replace(pattern, spell), 'a.b.c. d.e.');
});

test('a pattern that outlives many others', function () {
    var made = 0;
    same(fresh('a1 b2').replace(new RegExp(fresh('(\\w)(\\d)'), 'g'), function (all, letter, digit) {
        for (var i = 0; i < 20; i++)
            made += new RegExp('x' + made).test('x' + made);
        return digit + letter;
    }), '1a 2b');
    same(made, 40);
});
