// What Node prints for en-US, given the common options of Intl. Whatever else would change its
// answer is refused by name. It uses no pattern, which would change the program's RegExp.$1.
(function (Object, BigInt, Date, Math, RangeError, TypeError) {
    'use strict';

    function refuse(what) {
        throw new RangeError(`gclab has no Intl, and does not support ${what}`);
    }

    // The first of a list decides.
    function needLocale(locales, supported) {
        if (locales === null)
            throw new TypeError('Incorrect locale information provided');
        const locale = typeof locales === 'string' ? locales : locales?.[0];
        if (locale !== undefined && !supported(`${locale}`.toLowerCase()))
            refuse(`the locale '${locale}'`);
    }

    const AMERICAN = locale => ['en', 'en-us', 'default'].includes(locale);
    // These order their letters as English does.
    const ROOT_ORDER = locale => AMERICAN(locale) || (locale.startsWith('en-') && locale.length === 5) ||
        ['de', 'de-de', 'fr', 'fr-fr', 'it', 'it-it', 'nl', 'nl-nl', 'pt', 'pt-br', 'pt-pt'].includes(locale);
    // Only four languages have their own rules of case.
    const ROOT_CASE = locale => {
        const language = locale.split('-')[0];
        return locale === 'default' || (language.length === 2 && !['az', 'el', 'lt', 'tr'].includes(language));
    };

    // `choices` lists the supported values of each option.
    function readOptions(options = {}, choices) {
        const read = Object.create(null);
        for (const name of Object.keys(choices)) {
            const value = read[name] = options[name];
            if (value !== undefined && !choices[name].includes(value))
                refuse(`the option ${name}: ${typeof value === 'string' ? `'${value}'` : value}`);
        }
        return read;
    }

    const CURRENCIES = {USD: ['$', 2], EUR: ['\u20AC', 2], GBP: ['\xA3', 2], JPY: ['\xA5', 0]};
    const NUMBER_CHOICES = {
        style: ['decimal', 'percent', 'currency'], useGrouping: [true, false, 'auto', 'always'],
        notation: ['standard'], signDisplay: ['auto'], numberingSystem: ['latn'],
        roundingMode: ['halfExpand'], roundingIncrement: [1], roundingPriority: ['auto'],
        trailingZeroDisplay: ['auto']};
    const CURRENCY_CHOICES = {
        currency: Object.keys(CURRENCIES), currencyDisplay: ['symbol'], currencySign: ['standard']};

    function readCount(options, name, least, most) {
        const value = options[name] === undefined ? undefined : +options[name];
        if (value !== undefined && !(value >= least && value <= most))
            throw new RangeError(`${name} value is out of range.`);
        return value && Math.floor(value);
    }

    // A magnitude is 0.DIGITS times ten to the power of `point`.
    function decimalOf(x, shift) {
        if (typeof x === 'bigint') {
            const digits = `${x < 0 ? -x : x}`;
            return {digits, point: x ? digits.length + shift : 1};
        }
        const [mantissa, exponent] = Math.abs(x).toExponential().split('e');
        return {digits: mantissa.replace('.', ''), point: x ? +exponent + 1 + shift : 1};
    }

    // Keeps so many digits, and rounds a half away from zero.
    function round({digits, point}, kept) {
        if (kept < 0)
            return {digits: '', point: 0};
        const head = digits.slice(0, kept);
        const rounded = digits[kept] >= '5' ? `${BigInt(head) + 1n}` : head;
        let end = rounded.length;
        while (rounded[end - 1] === '0')
            end--;
        return {digits: rounded.slice(0, end), point: point + rounded.length - head.length};
    }

    function wholeAndFraction(decimal, options, usualLeast, usualMost) {
        let least = readCount(options, 'minimumSignificantDigits', 1, 21);
        let most = readCount(options, 'maximumSignificantDigits', least ?? 1, 21), places;
        if (least || most) {
            decimal = round(decimal, most ?? 21);
            places = (least ?? 1) - decimal.point;
        } else {
            least = readCount(options, 'minimumFractionDigits', 0, 20);
            most = readCount(options, 'maximumFractionDigits', least ?? 0, 20);
            places = least ?? Math.min(usualLeast, most ?? usualLeast);
            decimal = round(decimal, decimal.point + (most ?? Math.max(usualMost, places)));
        }
        const {digits, point} = decimal, split = Math.max(point, 0);
        const fraction = digits && '0'.repeat(split - point) + digits.slice(split);
        return [digits.slice(0, split).padEnd(split, '0'), fraction.padEnd(places, '0')];
    }

    function formatNumber(x, locales, options = {}) {
        needLocale(locales, AMERICAN);
        const {style, useGrouping} = readOptions(options, NUMBER_CHOICES);
        const isPercent = style === 'percent';
        let symbol = '', least = 0, most = isPercent ? 0 : 3;
        if (style === 'currency') {
            const {currency} = readOptions(options, CURRENCY_CHOICES);
            if (!currency)
                throw new TypeError('Currency code is required with currency style.');
            [symbol, least] = CURRENCIES[currency];
            most = least;
        }
        const width = readCount(options, 'minimumIntegerDigits', 1, 21) ?? 1;
        let text = x !== x ? 'NaN' : '\u221E';
        if (typeof x === 'bigint' || x - x === 0) {
            const [whole, fraction] =
                wholeAndFraction(decimalOf(x, isPercent ? 2 : 0), options, least, most);
            text = whole.padStart(width, '0');
            for (let at = text.length - 3; useGrouping !== false && at > 0; at -= 3)
                text = `${text.slice(0, at)},${text.slice(at)}`;
            text += fraction && `.${fraction}`;
        }
        return `${x < 0 || Object.is(x, -0) ? '-' : ''}${symbol}${text}${isPercent ? '%' : ''}`;
    }

    const MONTHS = ['January', 'February', 'March', 'April', 'May', 'June', 'July', 'August',
                    'September', 'October', 'November', 'December'];
    const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
    const DIGITS = ['numeric', '2-digit'], NAMES = ['long', 'short'];
    const DATE_CHOICES = {
        weekday: NAMES, year: DIGITS, month: [...DIGITS, ...NAMES], day: DIGITS, hour: DIGITS,
        minute: DIGITS, second: DIGITS, hour12: [true, false], timeZone: ['UTC', 'utc', 'Etc/UTC', 'GMT'],
        calendar: ['gregory'], numberingSystem: ['latn'], dateStyle: [], timeStyle: [], era: [],
        dayPeriod: [], hourCycle: [], fractionalSecondDigits: [], timeZoneName: []};
    const DATE_FIELDS = ['weekday', 'year', 'month', 'day'], TIME_FIELDS = ['hour', 'minute', 'second'];

    const numeral = (number, how) => how === '2-digit' ? `${number % 100}`.padStart(2, '0') : `${number}`;
    const word = (name, how) => how === 'short' ? name.slice(0, 3) : name;
    const refuseFields = fields => refuse(`a date with only the options ${fields.join(', ')}`);

    function datePart(date, how, fields) {
        const fullYear = date.getUTCFullYear(), isNamed = NAMES.includes(how.month);
        const year = how.year && numeral(fullYear > 0 ? fullYear : 1 - fullYear, how.year);
        const month = isNamed ? word(MONTHS[date.getUTCMonth()], how.month)
                              : how.month && numeral(date.getUTCMonth() + 1, how.month);
        const day = how.day && numeral(date.getUTCDate(), how.day);
        const weekday = how.weekday && word(WEEKDAYS[date.getUTCDay()], how.weekday);
        if (fields.length === 1)
            return weekday ?? year ?? month ?? day;
        if (!month || (weekday && !day))
            refuseFields(fields);
        const rest = isNamed ? `${month} ${[day, year].filter(part => part).join(', ')}`
                             : [month, day, year].filter(part => part).join('/');
        return weekday ? `${weekday}, ${rest}` : rest;
    }

    function timePart(date, how, fields) {
        if (!how.hour || (how.second && !how.minute))
            refuseFields(fields);
        const hours = date.getUTCHours(), has24 = how.hour12 === false;
        const hour = has24 ? numeral(hours || 24, '2-digit') : numeral(hours % 12 || 12, how.hour);
        const rest = [date.getUTCMinutes(), date.getUTCSeconds()].slice(0, fields.length - 1);
        const clock = [hour, ...rest.map(number => numeral(number, '2-digit'))].join(':');
        return has24 ? clock : `${clock} ${hours < 12 ? 'AM' : 'PM'}`;
    }

    // A method whose own fields are all left out shows the usual ones.
    const dateFormatter = (showsDate, showsTime) => (time, locales, options) => {
        needLocale(locales, AMERICAN);
        const how = readOptions(options, DATE_CHOICES), date = new Date(time);
        const given = fields => fields.filter(name => how[name]);
        const own = [...showsDate ? DATE_FIELDS : [], ...showsTime ? TIME_FIELDS : []];
        for (const name of given(own).length ? [] : own)
            how[name] = name === 'weekday' ? undefined : 'numeric';
        const ofDate = given(DATE_FIELDS), ofTime = given(TIME_FIELDS);
        if (!ofDate.length || !ofTime.length)
            return ofDate.length ? datePart(date, how, ofDate) : timePart(date, how, ofTime);
        if (!how.month || !how.day)
            refuseFields([...ofDate, ...ofTime]);
        return datePart(date, how, ofDate) + (how.month === 'long' ? ' at ' : ', ') + timePart(date, how, ofTime);
    };

    return {
        formatNumber,
        formatDateAndTime: dateFormatter(true, true),
        formatDate: dateFormatter(true, false),
        formatTime: dateFormatter(false, true),
        checkCase: (text, locales) => needLocale(locales, ROOT_CASE),
        checkOrder: (text, locales) => needLocale(locales, ROOT_ORDER)};
})
