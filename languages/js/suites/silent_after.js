// Goes after a program that prints nothing, and prints a digest of each global variable. Numbers
// are rounded, within strings too, since engines differ in the last bit of a sine or a logarithm.
;(function (global) {
    function describe(value) {
        if (typeof value === 'number')
            return Math.abs(value) < 1e-9 ? '0' : value.toPrecision(10);
        if (Array.isArray(value))
            return value.map(describe).join();
        if (value === Object(value))
            return typeof value;
        return String(value).replace(/\d+\.\d{11,}/g, function (numeral) { return describe(+numeral); });
    }
    Object.keys(global).sort().forEach(function (name) {
        if (global[name] === Object(global[name]) && !Array.isArray(global[name]))
            return;
        for (var text = describe(global[name]), digest = 0, i = 0; i < text.length; i++)
            digest = (digest * 31 + text.charCodeAt(i)) % 4294967296;
        print(name, text.length > 40 ? digest : text);
    });
    print('done');
})(this);
