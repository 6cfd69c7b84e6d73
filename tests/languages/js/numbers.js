test('numbers as text', function () {
    same([0.1, -0, 1e21, 1e20, 1e-7, 1e-6, 5e-324, 1.7976931348623157e308, 1 / 3, 9007199254740993].join(' '),
         '0.1 0 1e+21 100000000000000000000 1e-7 0.000001 5e-324 1.7976931348623157e+308 0.3333333333333333 9007199254740992');
    same([(255).toString(16), (-0.75).toString(2), (35).toString(36), NaN.toString(2)], ['ff', '-0.11', 'z', 'NaN']);
    same([(1.005).toFixed(2), (2.5).toFixed(0), (0.5).toFixed(0), (-1.25).toFixed(1), (1e21).toFixed(2), (0).toFixed(1)],
         ['1.00', '3', '1', '-1.3', '1e+21', '0.0']);
    same([(12345).toExponential(2), (0.00015).toExponential(), (0).toExponential(1), (25).toExponential(0)],
         ['1.23e+4', '1.5e-4', '0.0e+0', '3e+1']);
    same([(123.456).toPrecision(4), (999.9).toPrecision(3), (0.00001).toPrecision(2), (1e-7).toPrecision(1)],
         ['123.5', '1.00e+3', '0.000010', '1e-7']);
    same((7).toLocaleString(), '7');
    throws(RangeError, function () { (1).toString(1); });
    throws(RangeError, function () { (1).toFixed(-1); });
    throws(RangeError, function () { (1).toPrecision(0); });
});

test('text as numbers', function () {
    same([parseInt(' 12px'), parseInt('-0x1f'), parseInt('010'), parseInt('z', 36), parseInt('2', 2), parseInt('-0')],
         [12, -31, 10, 35, NaN, -0]);
    same([parseFloat('1.5e3x'), parseFloat('.5.5'), parseFloat('1e'), parseFloat('0x10'), parseFloat('Infinityx'), parseFloat('e')],
         [1500, 0.5, 1, 0, Infinity, NaN]);
    same([Number(), Number('1e400'), Number('0x'), Number('5.'), Number([]), Number('nan')], [0, Infinity, NaN, 5, 0, NaN]);
    same([isNaN('a'), isNaN(null), isFinite('1'), isFinite(1 / 0)], [true, false, true, false]);
    same([Number.MIN_VALUE, Number.MAX_VALUE * 2, Number.NEGATIVE_INFINITY], [5e-324, Infinity, -1 / 0]);
});

test('Math', function () {
    same([2.5, -2.5, -0.2, 0.49999999999999994, 4503599627370497].map(Math.round), [3, -2, -0, 0, 4503599627370497]);
    same([Math.floor(-0.5), Math.ceil(-0.5), Math.abs(-0), Math.abs(-2147483648), Math.floor(1e300)], [-1, -0, 0, 2147483648, 1e300]);
    same([Math.max(), Math.min(), Math.max(1, NaN, 2), Math.max(-0, 0), Math.min(0, -0)], [-Infinity, Infinity, NaN, 0, -0]);
    same([Math.pow(2, -2), Math.pow(1, Infinity), Math.pow(NaN, 0), Math.pow(-8, 0.5), Math.sqrt(2.25)], [0.25, NaN, 1, NaN, 1.5]);
    same([Math.sin(1), Math.cos(1), Math.tan(1), Math.asin(1), Math.acos(0.5), Math.atan(2), Math.atan2(1, -1),
          Math.exp(2), Math.log(3), Math.E, Math.LN2, Math.LN10, Math.LOG2E, Math.LOG10E, Math.SQRT2, Math.SQRT1_2
         ].map(function (x) { return Math.round(1e5 * x); }),
         [84147, 54030, 155741, 157080, 104720, 110715, 235619, 738906, 109861, 271828, 69315, 230259, 144270, 43429, 141421, 70711]);
    var first = Math.random(), second = Math.random();
    same(first >= 0 && first < 1 && first !== second, true);
});

test('dates', function () {
    var date = new Date(Date.UTC(2000, 1, 29, 23, 59, 58, 7));
    same([+date, date.toISOString(), date.toJSON(), date.toUTCString()],
         [951868798007, '2000-02-29T23:59:58.007Z', '2000-02-29T23:59:58.007Z', 'Tue, 29 Feb 2000 23:59:58 GMT']);
    same([date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate(), date.getUTCDay(), date.getUTCHours(),
          date.getUTCMinutes(), date.getUTCSeconds(), date.getUTCMilliseconds()], [2000, 1, 29, 2, 23, 59, 58, 7]);
    date.setUTCFullYear(2001);
    date.setUTCMinutes(60, 0, 0);
    same(date.toISOString(), '2001-03-02T00:00:00.000Z');
    same([Date.parse(date.toString()), Date.parse(date.toUTCString()), Date.parse('2001-03-02T01:00+01:00')], [+date, +date, +date]);
    same([new Date(-1).toISOString(), new Date(8.64e15).toISOString()], ['1969-12-31T23:59:59.999Z', '+275760-09-13T00:00:00.000Z']);
    var local = new Date(99, 12, 15, 12);
    local.setMonth(1, 30);
    same([local.getFullYear(), local.getMonth(), local.getDate(), local.getHours()], [2000, 2, 1, 12]);
    same(+new Date('1/2/2007 3:04:05'), +new Date(2007, 0, 2, 3, 4, 5));
    same([+new Date(8.64e15 + 1), Date.parse('soon'), String(new Date(NaN)), new Date(NaN).toJSON()], [NaN, NaN, 'Invalid Date', null]);
    same([typeof Date(), typeof (date + 1), typeof Date.now()], ['string', 'string', 'number']);
    throws(RangeError, function () { new Date(NaN).toISOString(); });
    throws(TypeError, function () { Date.prototype.getTime.call({}); });
});

test('a power of two is written shortest', function () {
    same([String(1 / 17592186044416), String(17592186044416 * 35184372088832)], ['5.684341886080802e-14', '6.189700196426902e+26']);
});
