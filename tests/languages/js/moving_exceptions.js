// An exception that leaves a built-in must take the built-in's roots and buffers with it.
function raise() {
    throw {why: fresh('raised')};
}

var bomb = {toString: raise, valueOf: raise, toJSON: raise};
var mined = {length: 2, 0: 'first', get 1() { raise(); }};

function survives(action) {
    var kept = {text: fresh('kept')}, why;
    try {
        action();
    } catch (error) {
        why = churn(error).why;
    }
    same(why, 'raised');
    same(kept.text, 'kept');
}

test('through arrays', function () {
    [function () { [3, 2, 1].sort(raise); },
     function () { ['a', bomb].sort(); },
     function () { ['a', ['b', bomb]].join(); },
     function () { [1].map(function () { [2].filter(function () { [3, 4].reduce(raise); }); }); },
     function () { [].slice.call(mined); },
     function () { churn.apply(null, mined); },
     function () { [].length = bomb; }
    ].forEach(survives);
});

test('through strings and patterns', function () {
    [function () { fresh('a b').replace(/\w/g, function (letter) { return letter === 'b' ? bomb : fresh('xx'); }); },
     function () { fresh('a b').replace('b', raise); },
     function () { fresh('ab').concat(fresh('cd'), bomb); },
     function () { fresh('ab').split(fresh('b'), bomb); },
     function () { return fresh('ab') + bomb; },
     function () { new RegExp(fresh('ab'), bomb); },
     function () { String.fromCharCode(65, bomb); }
    ].forEach(survives);
});

test('through JSON, objects and code', function () {
    [function () { JSON.parse('[[1, {"a": 2}]]', raise); },
     function () { JSON.stringify({a: ['text', {b: bomb}]}); },
     function () { Object.defineProperties({}, {a: {value: 1}, get b() { raise(); }}); },
     function () { new (raise.bind(null, fresh('ab')))(); },
     function () { return {a: fresh('ab'), b: [fresh('cd'), raise()]}; },
     function () { for (var key in mined) with (mined) eval('mined[key]'); },
     function () { Function('a', bomb); },
     function () { new Date(2000, bomb); }
    ].forEach(survives);
});

test('a built-in that goes on after a catch inside it', function () {
    var compared = 0; // engines differ in how often
    same([2, 3, 1].sort(function (a, b) {
        if (compared++ < 2)
            survives(function () { [1, 2].sort(raise); });
        return a - b;
    }), [1, 2, 3]);
    same(fresh('a b').replace(/\w/g, function (letter) {
        survives(function () { fresh('c d').replace(/d/g, raise); });
        return letter + letter;
    }), 'aa bb');
    var inner = {toJSON: function () { survives(function () { JSON.stringify(['lost', bomb]); }); return 'inner'; }};
    same(JSON.stringify(['outer', inner, 'end']), '["outer","inner","end"]');
});

test('a structure that failed once', function () {
    var list = ['a', [bomb]];
    survives(function () { list.join(); });
    survives(function () { JSON.stringify(list); });
    list[1][0] = 'b';
    same([list.join(), JSON.stringify(list)], ['a,b', '["a",["b"]]']);
});

test('errors that the VM makes, and one that waits for a finally', function () {
    throws(SyntaxError, function () { JSON.parse(fresh('{"a": ["b", {"c": 1.5}, }')); });
    throws(SyntaxError, fresh('var a = "text", b = /x/; function f() { return 1.5 + ; }'));
    throws(TypeError, function () { ({})[fresh('missing')](); });
    survives(function () {
        try { raise(); } finally { survives(raise); }
    });
});
