// Goes before a program that prints nothing, so that its variables end alike under any engine.
(function (global) {
    var state = 1, RealDate = Date;
    Math.random = function () {
        state = state * 48271 % 2147483647;
        return state / 2147483647;
    };
    global.Date = function (first, month, day, hours, minutes, seconds) {
        if (arguments.length > 1)
            return new RealDate(first, month, day || 1, hours || 0, minutes || 0, seconds || 0);
        return new RealDate(arguments.length ? first : 1e12);
    };
    Date.prototype = RealDate.prototype;
    Date.parse = RealDate.parse;
})(this);
