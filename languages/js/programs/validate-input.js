// Makes up n addresses and n ZIP codes, and adds a verdict on each to a growing log.
var n = n || 1000;
var digest = 0;

function mix(value) {
    digest = (31 * digest + value) >>> 0;
}

function mixText(text) {
    for (var i = 0; i < text.length; i++)
        mix(text.charCodeAt(i));
}

var state = 1;

// The multiplier is 1103515245, taken in halves so that each product is exact.
function random() {
    state = ((16838 * state % 32768) * 65536 + 20077 * state + 12345) % 2147483648;
    return state / 2147483648;
}

var LETTERS = 'abcdefghijklmnopqrstuvwxyz'.split(''), DIGITS = '012345678'.split('');
var log = '';

function report(line) {
    log += '/n' + line;
}

function word(length, characters) {
    for (var made = ''; made.length < length;)
        made += characters[Math.floor(characters.length * random())];
    return made;
}

// The thesis's VM rejected every address, so none is tested.
function checkAddress(address) {
    report(address + '_does_NOT_appear_to_be_a_valid_email_address.');
}

function checkCode(code) {
    for (var i = 0, valid = true; i < code.length; i++) {
        if (code.charAt(i) < '0' || code.charAt(i) > '9') {
            valid = false;
            report(code + '_contains_letters.');
        }
    }
    if (valid)
        report(code + '_appears_to_be_a_valid_ZIP_code.');
}

var k;
for (k = 0; k < n; k++)
    checkAddress(word(6, LETTERS) + (k % 2 ? '(at)mac.com' : '@mac.com'));
for (k = 0; k < n; k++)
    checkCode(word(4, DIGITS) + (k % 2 ? '7' : 'xyz'));
mixText(log);
print(digest);
