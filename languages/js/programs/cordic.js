// Computes a sine and a cosine by shifts and additions, n times.
var n = n || 25000;
var digest = 0;

function mix(value) {
    digest = (31 * digest + value) >>> 0;
}

var ONE = 65536;
var ANGLES = [45, 26.565, 14.0362, 7.12502, 3.57633, 1.78991, 0.895174, 0.447614, 0.223811,
              0.111906, 0.055953, 0.027977].map(function (degrees) { return degrees * ONE; });

function rotate() {
    var x = 0.607252935 * ONE, y = 0, angle = 0, goal = 28.027 * ONE;
    for (var k = 0; k < ANGLES.length; k++) {
        var dx = y >> k, dy = x >> k;
        if (goal > angle) {
            x -= dx;
            y += dy;
            angle += ANGLES[k];
        } else {
            x += dx;
            y -= dy;
            angle -= ANGLES[k];
        }
    }
    mix(Math.floor(x));
    mix(y);
    mix(Math.floor(angle));
}

for (var call = 0; call < n; call++)
    rotate();
print(digest);
