// JSON, and numbers and dates as text.
function faultOf(value, action = JSON.parse) {
    try {
        action(value);
    } catch (error) {
        return error.message;
    }
}

test('records that are nearly alike', () => {
    const text = '[{"ab":1,"c":[]},{"ab":2.5,"c":{}},{"ac":"x\\n\\u0001y","c":null},{"1":true,"a\\"":"","__proto__":-1}]';
    same(JSON.stringify(JSON.parse(text)), text);
    same(Object.entries(JSON.parse('{"a":1,"b":2,"\\u0061":3}')), [['a', 3], ['b', 2]]);
    const wide = JSON.stringify(Object.fromEntries(Array.from({length: 70}, (_, i) => ['k' + i, i])));
    same(JSON.stringify(JSON.parse(wide)), wide);
});

test('callbacks', () => {
    same(JSON.parse('[1,{"a":2}]', (key, value) => churn(key === 'a' ? undefined : Array.isArray(value) ? value.length : value)), 2);
    same(JSON.stringify({a: {toJSON: key => fresh(key + key)}, b: Symbol(), c: [() => {}]}, (_, value) => churn(value), 1), '{\n "a": "aa",\n "c": [\n  null\n ]\n}');
    same(JSON.stringify('\ud83d\ude00\ud83d'), '"\ud83d\ude00\\ud83d"');
    throws(TypeError, () => JSON.stringify([1n]));
    const ring = {next: []};
    ring.next.push(ring);
    same(faultOf(ring, JSON.stringify).split('\n').slice(2), ["    |     property 'next' -> object with constructor 'Array'", '    --- index 0 closes the circle']);
});

test('faults', () => {
    same(faultOf('{"a":1,}'), 'Expected double-quoted property name in JSON at position 7');
    same(faultOf('[1,]'), `Unexpected token ']', "[1,]" is not valid JSON`);
    same(faultOf('["a long way in", nul, "and on it goes"]'), `Unexpected token ',', ..."y in", nul, "and on "... is not valid JSON`);
    same(faultOf(''), 'Unexpected end of JSON input');
});

test('numerals', () => {
    same([0.1 + 0.2, 2 ** -44, 5e-7, 2 ** 50 + 0.25].map(String), ['0.30000000000000004', '5.684341886080802e-14', '5e-7', '1125899906842624.2']);
    same([1.005.toFixed(2), 2.5.toFixed(), 0.1.toFixed(25)], ['1.00', '3', '0.1000000000000000055511151']);
    same([1234567.8915, -0.0001, 999.9996].map(x => x.toLocaleString('en-US')), ['1,234,567.892', '-0', '1,000']);
    same(1234.5.toLocaleString('en-US', {minimumFractionDigits: 2}), '1,234.50');
    same(['0b11', '0o17', '0b2', '1_0'].map(Number), [3, 15, NaN, NaN]);
    same([Math.hypot(3, 4), Math.hypot(NaN, Infinity), Math.cbrt(27), Math.imul(2 ** 31 - 1, 2), Math.clz32(1)], [5, Infinity, 3, -2, 31]);
});

test('toLocaleString leaves the last match alone, and an array passes its arguments on', () => {
    /(\d+)-(\d+)/.test('1000-2000');
    same([(+RegExp.$1).toLocaleString('en-US', {maximumFractionDigits: 1}), 'a'.localeCompare('b', 'de'), RegExp.$2],
         ['1,000', -1, '2000']);
    same([{toLocaleString: (locale, options) => locale + options.n}].toLocaleString('de', {n: 1}), 'de1');
});

test('the options of toLocaleString', () => {
    const shown = (x, options) => x.toLocaleString(['en-US'], options);
    same([shown(1234.5, {useGrouping: false}), shown(-999.995, {style: 'currency', currency: 'USD'}), shown(0.256, {style: 'percent'}),
          shown(123456n, {maximumSignificantDigits: 2}), shown(7, {minimumIntegerDigits: 2}), shown([1.26, [2n]], {minimumFractionDigits: 3})],
         ['1234.5', '-$1,000.00', '26%', '120,000', '07', '1.260,2.000']);
    const date = new Date(Date.UTC(2020, 4, 7, 13, 5)), timeZone = 'UTC';
    same(date.toLocaleDateString('en', {timeZone, weekday: 'long', year: 'numeric', month: 'short', day: 'numeric'}), 'Thursday, May 7, 2020');
    same(date.toLocaleTimeString('en', {timeZone, hour: '2-digit', minute: '2-digit'}), '01:05 PM');
    same(shown(date, {timeZone, hour12: false}), '5/7/2020, 13:05:00');
    same(['ä'.localeCompare('z', 'de'), 'i'.toLocaleUpperCase('fr-CA')], [-1, 'I']);
});

test('dates', () => {
    const read = text => new Date(text).toJSON();
    same(read('2020-05-07 10:20:30.123456+02:00'), '2020-05-07T08:20:30.123Z');
    same(read('Tuesday, 05-May-20 1:11 PM EST (a (b) c)'), '2020-05-05T18:11:00.000Z');
    same(read('May 2020 UTC'), '2020-05-01T00:00:00.000Z');
    same(['May 5th, 2020', '2020-05-07T10', '-000000-01-01T00:00Z', '13/7/2020'].map(read), [null, null, null, null]);
    same(new Date(2020, 4, 7, 0, 5).toLocaleString('en-US'), '5/7/2020, 12:05:00 AM');
});
