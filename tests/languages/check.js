// Goes before each program of js/, and a call of `finish` goes after it. A check that passes
// allocates nothing, which keeps the programs quick when every allocation collects.
var checks = {made: 0, failed: 0, test: 'the top level', before: 0};

function complain(words) {
    checks.failed++;
    print('FAILED ' + checks.test + ', check ' + (checks.made - checks.before) + ': ' + words);
}

function isSame(a, b) {
    if (!Array.isArray(a) || !Array.isArray(b))
        return a === b ? a !== 0 || 1 / a === 1 / b : a !== a && b !== b;
    for (var i = 0; i < a.length; i++)
        if (!isSame(a[i], b[i]))
            return false;
    return a.length === b.length;
}

// Arrays are compared by their elements. NaN is itself, and -0 is not 0.
function same(actual, expected) {
    checks.made++;
    if (!isSame(actual, expected))
        complain(typeof actual + ' <' + actual + '> should be ' + typeof expected + ' <' + expected + '>');
}

// `action` is a function, or source text for a global eval.
function throws(type, action) {
    checks.made++;
    try {
        typeof action === 'string' ? (0, eval)(action) : action();
        complain('no ' + type.name + ' from ' + action);
    } catch (error) {
        if (!(error instanceof type))
            complain(error + ' should be a ' + type.name + ', from ' + action);
    }
}

function test(name, body) {
    checks.test = name;
    checks.before = checks.made;
    try {
        body();
    } catch (error) {
        complain('then it threw ' + error);
    }
}

// Allocates, so that under stress every object moves or is swept. Returns its argument.
function churn(value) {
    checks.garbage = {};
    return value;
}

// A new string that nothing else holds, as a constant or an interned name would be.
function fresh(text) {
    return ('<' + text).slice(1);
}

function finish() {
    if (checks.failed || !checks.made)
        throw new Error(checks.failed + ' of ' + checks.made + ' checks failed');
    print(checks.made + ' checks passed');
}
