#include "languages/js/text/numerals.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* No double has more significant decimal digits than this. */
enum {
    EXACT_DIGITS = 770
};

/* 0.digits times 10 to the power of `point`. Digits past `count` are zeros. */
typedef struct {
    char digits[EXACT_DIGITS + 32];
    int count;
    long point;
} decimal;

static size_t skip_digits(js_text text, size_t at) {
    while (at < text.length && js_is_digit(text.chars[at]))
        at++;
    return at;
}

/* Of the digits that are too many, only whether one is not zero can change the rounding. */
static void add_digit(decimal *d, js_char digit, bool before_point) {
    if (d->count == 0 && digit == '0') {
        d->point -= !before_point;
        return;
    }
    d->point += before_point;
    if (d->count < EXACT_DIGITS || (d->count == EXACT_DIGITS && digit != '0'))
        d->digits[d->count++] = (char)digit;
}

static double value_of(decimal *d) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    long exponent = d->point - d->count;
    if (d->count <= DBL_DIG && labs(exponent) < (long)(sizeof powers / sizeof *powers)) {
        /* Both operands are exact, so the result is rounded only once (Clinger). */
        int64_t digits = 0;
        for (int i = 0; i < d->count; i++)
            digits = 10 * digits + (d->digits[i] - '0');
        return exponent < 0 ? (double)digits / powers[-exponent]
                            : (double)digits * powers[exponent];
    }
    snprintf(d->digits + d->count, 30, "e%ld", exponent);
    return d->count ? strtod(d->digits, NULL) : 0;
}

static size_t scan_exponent(js_text text, size_t at, long *point) {
    if (at + 1 >= text.length || (text.chars[at] | 0x20) != 'e')
        return at;
    js_char sign = text.chars[at + 1];
    size_t start = at + 1 + (sign == '+' || sign == '-'), end = skip_digits(text, start);
    long exponent = 0;
    for (size_t i = start; i < end && exponent < INT32_MAX; i++)
        exponent = exponent * 10 + (text.chars[i] - '0');
    *point += sign == '-' ? -exponent : exponent;
    return end > start ? end : at;
}

size_t js_scan_decimal(js_text text, double *value) {
    size_t whole = skip_digits(text, 0), end = whole;
    if (end < text.length && text.chars[end] == '.')
        end = skip_digits(text, end + 1);
    if (whole == 0 && end <= 1)
        return 0;
    decimal d;
    d.count = 0, d.point = 0;
    for (size_t i = 0; i < end; i++)
        if (i != whole)
            add_digit(&d, text.chars[i], i < whole);
    end = scan_exponent(text, end, &d.point);
    if (end == whole)
        return js_scan_integer(text, 10, value);
    *value = value_of(&d);
    return end;
}

size_t js_scan_signed_decimal(js_text text, double *value) {
    bool negative = text.length && text.chars[0] == '-';
    size_t sign = negative || (text.length && text.chars[0] == '+');
    js_text rest = {text.chars + sign, text.length - sign};
    size_t length = js_scan_decimal(rest, value);
    if (!length && rest.length >= 8 && js_text_is((js_text){rest.chars, 8}, "Infinity"))
        *value = INFINITY, length = 8;
    if (length && negative)
        *value = -*value;
    return length ? sign + length : 0;
}

size_t js_scan_integer(js_text text, unsigned radix, double *value) {
    /* Once 58 bits are known, later digits only scale them, and break a tie in rounding. */
    uint64_t leading = 0;
    double scale = 1;
    size_t end = 0;
    for (unsigned digit; end < text.length && (digit = js_digit_value(text.chars[end])) < radix;
         end++) {
        if (leading >> 58)
            scale *= radix, leading |= digit != 0;
        else
            leading = leading * radix + digit;
    }
    *value = (double)leading * scale;
    if (radix == 10 && scale > 1) {
        decimal d = {.count = 0};
        for (size_t i = 0; i < end; i++)
            add_digit(&d, text.chars[i], true);
        *value = value_of(&d);
    }
    return end;
}

double js_text_to_number(js_text text) {
    double value = 0;
    text = js_trimmed(text);
    int prefix = text.length > 2 && text.chars[0] == '0' ? text.chars[1] | 0x20 : 0;
    unsigned radix = prefix == 'x' ? 16 : prefix == 'o' ? 8 : prefix == 'b' ? 2 : 0;
    if (radix) {
        js_text digits = {text.chars + 2, text.length - 2};
        return js_scan_integer(digits, radix, &value) == digits.length ? value : NAN;
    }
    return js_scan_signed_decimal(text, &value) == text.length ? value : NAN;
}

/* Returns what those digits read back as. */
static double take_digits(decimal *d, double x, int count) {
    char text[EXACT_DIGITS + 32];
    snprintf(text, sizeof text, "%#.*e", count - 1, x);
    d->digits[0] = text[0];
    memcpy(d->digits + 1, text + 2, (size_t)count - 1);
    d->point = strtol(text + count + 2, NULL, 10) + 1;
    for (d->count = count; d->count > 1 && d->digits[d->count - 1] == '0';)
        d->count--;
    return count < DBL_DECIMAL_DIG ? strtod(text, NULL) : x;
}

/* printf rounds a tie to even, and ECMAScript rounds it up. */
static void round_half_up(decimal *d, long keep) {
    if (keep >= d->count)
        return;
    bool up = keep >= 0 && d->digits[keep] >= '5';
    d->count = keep > 0 ? (int)keep : 0;
    if (!up)
        return;
    while (d->count && d->digits[d->count - 1] == '9')
        d->count--;
    if (d->count)
        d->digits[d->count - 1]++;
    else
        d->digits[0] = '1', d->count = 1, d->point++;
}

/* Below a power of two the doubles lie twice as close. So the nearest numeral may be too low to
 * read back, while the next one up does. */
static bool take_next_up(decimal *d, double x, int count) {
    memset(d->digits + d->count, '0', (size_t)(count - d->count));
    d->digits[count] = '9';
    d->count = count + 1;
    round_half_up(d, count);
    return value_of(d) == x;
}

__extension__ typedef unsigned __int128 fixed_point;

enum {
    FRACTION_BITS = 124
};

static void take_integer(decimal *d, uint64_t integer) {
    d->count = 0;
    for (uint64_t rest = integer; rest; rest /= 10)
        d->count++;
    d->point = d->count;
    for (int i = d->count; i-- > 0; integer /= 10)
        d->digits[i] = (char)('0' + integer % 10);
}

/* Steele and White's method, for the numbers whose fraction fits in fixed point. The places end
 * with the last that is not zero or, if `shortest`, once no other double is as near. */
static bool take_quickly(decimal *d, double x, bool shortest) {
    if (!(x >= 0x1p-69 && x < 0x1p53))
        return false;
    const fixed_point one = (fixed_point)1 << FRACTION_BITS;
    uint64_t bits, hidden_bit = UINT64_C(1) << (DBL_MANT_DIG - 1);
    memcpy(&bits, &x, sizeof bits);
    uint64_t significand = bits % hidden_bit | hidden_bit;
    int shift = FRACTION_BITS + (int)(bits / hidden_bit) - (DBL_MAX_EXP + DBL_MANT_DIG - 2);
    fixed_point rest = ((fixed_point)significand << shift) % one;
    fixed_point above = shortest ? (fixed_point)1 << (shift - 1) : 0;
    fixed_point below = significand == hidden_bit ? above / 2 : above;
    bool owns_midpoints = significand % 2 == 0;
    take_integer(d, (uint64_t)x);
    while (rest) {
        rest *= 10, above *= 10, below *= 10;
        unsigned digit = (unsigned)(rest / one);
        rest %= one;
        bool may_stop = rest<below + owns_midpoints, may_rise = rest + above + owns_midpoints> one;
        if (may_rise && (!may_stop || 2 * rest + digit % 2 > one))
            digit++;
        add_digit(d, (js_char)('0' + digit), false);
        if (may_stop || may_rise)
            break;
    }
    while (d->digits[d->count - 1] == '0')
        d->count--;
    return true;
}

static void take_shortest(decimal *d, double x) {
    if (take_quickly(d, x, true))
        return;
    int exponent, count = x < DBL_MIN ? 1 : DBL_DIG;
    bool is_power = frexp(x, &exponent) == 0.5;
    while (take_digits(d, x, count) != x && !(is_power && take_next_up(d, x, count)))
        count++;
}

/* Each binary place adds at most one significant digit. */
static void take_exact(decimal *d, double x) {
    if (take_quickly(d, x, false))
        return;
    int exponent;
    frexp(x, &exponent);
    int count = DBL_MANT_DIG + 1 + abs(exponent);
    take_digits(d, x, count < EXACT_DIGITS ? count : EXACT_DIGITS);
}

static char *write_digits(char *out, const decimal *d, long from, long to) {
    for (long i = from; i < to; i++)
        *out++ = (char)(i >= 0 && i < d->count ? d->digits[i] : '0');
    *out = '\0';
    return out;
}

static char *write_places(char *out, const decimal *d, long from, long places) {
    if (places <= 0)
        return out;
    *out = '.';
    return write_digits(out + 1, d, from, from + places);
}

static void write_plain(char *out, const decimal *d, long places) {
    out = write_digits(out, d, d->point > 0 ? 0 : d->point - 1, d->point);
    write_places(out, d, d->point, places);
}

static void write_exponential(char *out, const decimal *d, long places) {
    sprintf(write_places(write_digits(out, d, 0, 1), d, 1, places), "e%+ld", d->point - 1);
}

static char *write_sign(char *out, double x) {
    *out = '-';
    return out + (x < 0);
}

void js_format_number(char *out, double x) {
    out = write_sign(out, x);
    if (!isfinite(x)) {
        sprintf(out, isnan(x) ? "NaN" : "Infinity");
        return;
    }
    decimal d;
    take_shortest(&d, fabs(x));
    if (d.point > -6 && d.point <= 21)
        write_plain(out, &d, d.count - d.point);
    else
        write_exponential(out, &d, d.count - 1);
}

void js_format_grouped(char *out, double x, int least, int most) {
    if (signbit(x) && !isnan(x))
        *out++ = '-';
    if (!isfinite(x)) {
        sprintf(out, isnan(x) ? "NaN" : "\u221E");
        return;
    }
    decimal d;
    take_shortest(&d, fabs(x));
    round_half_up(&d, d.point + most);
    while (d.count && d.digits[d.count - 1] == '0')
        d.count--;
    for (long left = d.point > 0 ? d.point : 1; left > 0; left--) {
        out = write_digits(out, &d, d.point - left, d.point - left + 1);
        if (left > 1 && left % 3 == 1)
            *out++ = ',';
    }
    write_places(out, &d, d.point,
                 d.count && d.count - d.point > least ? d.count - d.point : least);
}

void js_format_fixed(char *out, double x, int places) {
    decimal d;
    take_exact(&d, fabs(x));
    round_half_up(&d, d.point + places);
    write_plain(write_sign(out, x), &d, places);
}

void js_format_exponential(char *out, double x, int places) {
    decimal d;
    if (places < 0) {
        take_shortest(&d, fabs(x));
        places = d.count - 1;
    } else {
        take_exact(&d, fabs(x));
        round_half_up(&d, places + 1);
    }
    write_exponential(write_sign(out, x), &d, places);
}

void js_format_precision(char *out, double x, int precision) {
    decimal d;
    take_exact(&d, fabs(x));
    round_half_up(&d, precision);
    if (d.point > -6 && d.point <= precision)
        write_plain(write_sign(out, x), &d, precision - d.point);
    else
        write_exponential(write_sign(out, x), &d, precision - 1);
}

/* Places are written until the rest is within half a unit of x's last bit. Returns their number,
 * and adds any carry to `whole`. */
static size_t radix_places(unsigned char *places, double x, unsigned radix, double *whole) {
    double rest = x - *whole, slack = fmax((nextafter(x, INFINITY) - x) / 2, DBL_TRUE_MIN);
    size_t count = 0;
    while (rest >= slack) {
        rest *= radix, slack *= radix;
        places[count] = (unsigned char)rest;
        rest -= places[count++];
        bool nearer_above = rest > 0.5 || (rest == 0.5 && places[count - 1] % 2);
        if (nearer_above && rest + slack > 1) {
            while (count && ++places[count - 1] == radix)
                count--;
            *whole += count == 0;
            break;
        }
    }
    return count;
}

void js_format_radix(char *out, double x, unsigned radix) {
    static const char symbols[] = "0123456789abcdefghijklmnopqrstuvwxyz";
    unsigned char places[JS_NUMERAL_SIZE];
    char reversed[DBL_MAX_EXP + 1];
    double whole = floor(fabs(x));
    size_t count = whole < fabs(x) ? radix_places(places, fabs(x), radix, &whole) : 0, length = 0;
    for (; whole / radix >= 0x1p53; whole /= radix) /* digits past the double's precision */
        reversed[length++] = '0';
    if (whole > 0x1p53) {
        double digit = fmod(whole, radix);
        reversed[length++] = symbols[(int)digit];
        whole = (whole - digit) / radix;
    }
    uint64_t rest = (uint64_t)whole;
    do
        reversed[length++] = symbols[rest % radix];
    while (rest /= radix);
    for (out = write_sign(out, x); length;)
        *out++ = reversed[--length];
    if (count)
        *out++ = '.';
    for (size_t i = 0; i < count; i++)
        *out++ = symbols[places[i]];
    *out = '\0';
}
