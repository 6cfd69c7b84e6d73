// Compares a string with 300 numbers, n times, and lengthens another at each match.
var n = n || 10000;
var digest = 0;

function mix(value) {
    digest = (31 * digest + value) >>> 0;
}

function mixText(text) {
    for (var i = 0; i < text.length; i++)
        mix(text.charCodeAt(i));
}

function grow() {
    var a = 'abc', b = '100';
    for (var pass = 0; pass < n; pass++) {
        for (var i = 0; i < 300; i++) {
            if (b == i)
                a += b;
            if (a == b)
                throw new Error('the strings should never match');
        }
    }
    return a;
}

mixText(grow());
print(digest);
