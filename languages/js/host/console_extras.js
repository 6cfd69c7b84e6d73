// The console's less used methods. console.c has the rest.
(function (Object, Array, ArrayBuffer, Error, Map, Math, Set, performance, log, warn, inspect,
           displayWidth, refuseArgument) {
    'use strict';

    const counts = new Map(), starts = new Map();
    const isObject = value => typeof value === 'function' || (typeof value === 'object' && !!value);

    function duration(milliseconds) {
        if (milliseconds < 1000)
            return `${+milliseconds.toFixed(3)}ms`;
        const seconds = (milliseconds % 60000 / 1000).toFixed(3);
        const minutes = Math.floor(milliseconds / 60000), hours = Math.floor(minutes / 60);
        if (minutes === 0)
            return `${seconds}s`;
        const clock = hours ? `${hours}:${`${minutes % 60}`.padStart(2, '0')}` : minutes;
        return `${clock}:${seconds.padStart(6, '0')} (${hours ? 'h:m' : ''}m:ss.mmm)`;
    }

    function timeLog(label = 'default', ...values) {
        if (starts.has(`${label}`))
            log('%s: %s', `${label}`, duration(performance.now() - starts.get(`${label}`)), ...values);
        else
            warn(`Warning: No such label '${label}'`);
    }

    function cell(value) {
        const isList = Array.isArray(value) || ArrayBuffer.isView(value);
        const isLarge = typeof value === 'object' && value && !isList && Object.keys(value).length > 2;
        return inspect(value, {depth: isLarge ? -1 : 0, maxArrayLength: 3, breakLength: 1 / 0});
    }

    // Each column is an array that starts with its heading, and may have holes.
    function draw(columns) {
        const widths = columns.map(column =>
            column.reduce((widest, text) => Math.max(widest, displayWidth(text)), 0));
        const rule = ([left, middle, right]) =>
            left + widths.map(width => '\u2500'.repeat(width + 2)).join(middle) + right;
        const [heading, ...rows] = columns[0].map((_, row) => {
            const cells = columns.map((column, i) => {
                const text = column[row] ?? '';
                return text + ' '.repeat(widths[i] - displayWidth(text));
            });
            return `\u2502 ${cells.join(' \u2502 ')} \u2502`;
        });
        log([rule('\u250C\u252C\u2510'), heading, rule('\u251C\u253C\u2524'), ...rows,
             rule('\u2514\u2534\u2518')].join('\n'));
    }

    function columnsOfCollection(collection, isMap) {
        const items = [...collection], column = (heading, pick) => [heading, ...items.map(pick)];
        const indexes = column('(iteration index)', (_, i) => `${i}`);
        return isMap ? [indexes, column('Key', item => cell(item[0])),
                        column('Values', item => cell(item[1]))]
                     : [indexes, column('Values', item => cell(item))];
    }

    function columnsOfRecords(records, wanted) {
        const indexes = Object.keys(records), byKey = {__proto__: null}, values = ['Values'];
        indexes.forEach((index, i) => {
            const record = records[index];
            if (!wanted && !isObject(record)) {
                values[i + 1] = cell(record);
                return;
            }
            for (const key of wanted ?? Object.keys(record))
                (byKey[key] ??= [`${key}`])[i + 1] =
                    isObject(record) && Object.hasOwn(record, key) ? cell(record[key]) : '';
        });
        return [['(index)', ...indexes], ...Object.values(byKey), ...values.length > 1 ? [values] : []];
    }

    function trace(...values) {
        const here = {};
        Error.captureStackTrace(here, trace);
        warn(values.length ? 'Trace:' : 'Trace', ...values, here.stack.slice('Error'.length));
    }

    return {
        table(data, wanted) {
            if (wanted !== undefined && !Array.isArray(wanted))
                refuseArgument('properties', 'an instance of Array', wanted);
            const tag = Object.prototype.toString.call(data);
            if (typeof data !== 'object' || data === null)
                log(data);
            else if (data instanceof Map || data instanceof Set || /(Map|Set) Iterator/.test(tag))
                draw(columnsOfCollection(data, data instanceof Map));
            else
                draw(columnsOfRecords(data, wanted));
        },
        assert(holds, ...values) {
            if (!holds)
                warn(`Assertion failed${values.length ? `: ${values.shift()}` : ''}`, ...values);
        },
        trace,
        count(label = 'default') {
            counts.set(`${label}`, (counts.get(`${label}`) ?? 0) + 1);
            log(`${label}: ${counts.get(`${label}`)}`);
        },
        countReset(label = 'default') {
            counts.delete(`${label}`);
        },
        time(label = 'default') {
            if (!starts.has(`${label}`))
                starts.set(`${label}`, performance.now());
        },
        timeLog,
        timeEnd(label = 'default') {
            timeLog(label);
            starts.delete(`${label}`);
        },
    };
})
