// `process`, which is the same on every machine. It names no version of Node, so that libraries
// take the paths that need no other module.
(function (Object, Error, BigInt, performance, nextTick, endRun, entryName, writeOutput,
           writeErrors, refuseArgument) {
    'use strict';

    // Each event's array is replaced and never changed, since it may be being gone through.
    const listeners = {__proto__: null};
    let isExiting = false;

    function listen(event, listener, once) {
        if (typeof listener !== 'function')
            refuseArgument('listener', 'of type function', listener);
        listeners[event] = [...listeners[event] ?? [], {listener, once}];
        return process;
    }

    function remove(event, entry) {
        listeners[event] = listeners[event]?.filter(other => other !== entry);
        return process;
    }

    function emit(event, ...values) {
        const entries = listeners[event] ?? [];
        for (const entry of entries) {
            if (entry.once)
                remove(event, entry);
            entry.listener.apply(process, values);
        }
        return entries.length > 0;
    }

    function announceExit() {
        if (!isExiting) {
            isExiting = true;
            emit('exit', process.exitCode ?? 0);
        }
    }

    const stream = (fd, write) => ({
        fd,
        write(chunk, encoding, done = encoding) {
            write(chunk);
            if (typeof done === 'function')
                nextTick(done);
            return true;
        },
        on() { return this; },
        once() { return this; },
    });

    const whole = number => number - number % 1;
    const nanoseconds = () => whole(performance.now() * 1e6);

    function hrtime(start) {
        const elapsed = nanoseconds() - (start ? start[0] * 1e9 + start[1] : 0);
        const seconds = whole(elapsed / 1e9);
        return [seconds, elapsed - seconds * 1e9];
    }
    hrtime.bigint = () => BigInt(nanoseconds());

    const process = {
        title: 'gclab',
        browser: true, // how bundlers mark a `process` that comes without Node's modules
        version: '',
        versions: {},
        platform: 'linux',
        pid: 1,
        env: {},
        argv: ['gclab', entryName()],
        execArgv: [],
        exitCode: undefined,
        stdout: stream(1, writeOutput),
        stderr: stream(2, writeErrors),
        nextTick,
        hrtime,
        uptime: () => performance.now() / 1000,
        cwd: () => '/',
        exit(code) {
            process.exitCode = code ?? process.exitCode;
            announceExit();
            endRun(process.exitCode);
        },
        emitWarning(warning, type, code) {
            if (typeof warning === 'string') {
                const options = typeof type === 'object' ? {...type} : {type, code};
                warning = new Error(warning);
                warning.name = typeof options.type === 'string' ? options.type : 'Warning';
                if (typeof options.code === 'string')
                    warning.code = options.code;
            }
            nextTick(() => {
                writeErrors(`${warning.code ? `[${warning.code}] ` : ''}${warning}\n`);
                emit('warning', warning);
            });
        },
        on: (event, listener) => listen(event, listener, false),
        once: (event, listener) => listen(event, listener, true),
        off: (event, listener) =>
            remove(event, listeners[event]?.findLast(entry => entry.listener === listener)),
        removeAllListeners(event) {
            for (const key of event === undefined ? Object.keys(listeners) : [event])
                delete listeners[key];
            return process;
        },
        listeners: event => listeners[event]?.map(entry => entry.listener) ?? [],
        listenerCount: event => listeners[event]?.length ?? 0,
        emit,
    };
    process.addListener = process.on;
    process.removeListener = process.off;

    // All but the first are for the event loop.
    return {
        process,
        onUncaught: error => emit('uncaughtException', error, 'uncaughtException'),
        onUnhandled: (reason, promise) => emit('unhandledRejection', reason, promise),
        onIdle: () => emit('beforeExit', process.exitCode ?? 0),
        onEnd() {
            announceExit();
            if (process.exitCode)
                endRun(process.exitCode);
        },
    };
})
