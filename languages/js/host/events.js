// Events and their targets, which form no tree, and the signals that abort work.
(function (Symbol, Map, DOMException, performance, setTimeout, nextTick, refuseArgument,
           codedTypeError) {
    'use strict';

    const custom = Symbol.for('nodejs.util.inspect.custom');
    const internal = Symbol('internal');
    let stateOf, abort;

    function show(object, fields, depth, options, inspect) {
        const name = object.constructor.name;
        const inner = {...options, depth: options.depth === null ? null : options.depth - 1};
        return depth < 0 ? name : `${name} ${inspect(fields, inner)}`;
    }

    class Event {
        #state;

        constructor(type, options = undefined) {
            if (arguments.length === 0)
                throw codedTypeError('ERR_MISSING_ARGS', 'The "type" argument must be specified');
            this.#state = {
                type: `${type}`, bubbles: !!options?.bubbles, cancelable: !!options?.cancelable,
                composed: !!options?.composed, time: performance.now(), target: null,
                isDispatching: false, isPrevented: false, isStopped: false, isCut: false,
                isTrusted: false,
            };
        }

        static {
            stateOf = event => typeof event === 'object' && event && #state in event && event.#state;
        }

        static NONE = 0;
        static CAPTURING_PHASE = 1;
        static AT_TARGET = 2;
        static BUBBLING_PHASE = 3;

        get type() { return this.#state.type; }
        get bubbles() { return this.#state.bubbles; }
        get cancelable() { return this.#state.cancelable; }
        get composed() { return this.#state.composed; }
        get timeStamp() { return this.#state.time; }
        get isTrusted() { return this.#state.isTrusted; }
        get target() { return this.#state.target; }
        get srcElement() { return this.#state.target; }
        get currentTarget() { return this.#state.isDispatching ? this.#state.target : null; }
        get eventPhase() { return this.#state.isDispatching ? Event.AT_TARGET : Event.NONE; }
        get defaultPrevented() { return this.#state.cancelable && this.#state.isPrevented; }
        get returnValue() { return !this.defaultPrevented; }
        get cancelBubble() { return this.#state.isStopped; }
        set cancelBubble(stops) { this.#state.isStopped ||= !!stops; }
        composedPath() { return this.#state.isDispatching ? [this.#state.target] : []; }
        preventDefault() { this.#state.isPrevented = true; }
        stopPropagation() { this.#state.isStopped = true; }
        stopImmediatePropagation() { this.#state.isStopped = this.#state.isCut = true; }

        get [Symbol.toStringTag]() { return 'Event'; }
        [custom](...how) {
            const {type, defaultPrevented, cancelable, timeStamp} = this;
            return show(this, {type, defaultPrevented, cancelable, timeStamp}, ...how);
        }
    }

    class CustomEvent extends Event {
        #detail;

        constructor(type, options = undefined) {
            super(...arguments);
            this.#detail = options?.detail ?? null;
        }

        get detail() { return this.#detail; }
        get [Symbol.toStringTag]() { return 'CustomEvent'; }
    }

    const captures = options => typeof options === 'boolean' ? options : !!options?.capture;

    // An exception does not stop the other listeners, and is thrown afterwards.
    function notify(listener, target, event) {
        try {
            if (typeof listener === 'function')
                listener.call(target, event);
            else
                listener.handleEvent?.(event);
        } catch (error) {
            nextTick(() => { throw error; });
        }
    }

    class EventTarget {
        // By type. Each is a Map of entries, whose keys are {listener} for those that capture.
        #types;

        #keyOf(type, listener, capture) {
            const entries = this.#types?.get(type);
            if (!capture)
                return entries?.has(listener) ? listener : undefined;
            for (const [key, entry] of entries ?? [])
                if (key !== listener && entry.listener === listener)
                    return key;
        }

        #remove(type, key) {
            const entries = this.#types.get(type), {signal, onAbort} = entries.get(key);
            entries.delete(key);
            if (entries.size === 0)
                this.#types.delete(type);
            signal?.removeEventListener('abort', onAbort);
        }

        addEventListener(type, listener, options = undefined) {
            const capture = captures(options), signal = options?.signal;
            type = `${type}`;
            if (listener === undefined || listener === null)
                return;
            if (typeof listener !== 'function' && typeof listener !== 'object')
                refuseArgument('listener', 'an instance of EventListener', listener);
            if (signal?.aborted || this.#keyOf(type, listener, capture))
                return;
            const key = capture ? {listener} : listener;
            const onAbort = signal && (() => this.#remove(type, key));
            if (!(this.#types ??= new Map()).has(type))
                this.#types.set(type, new Map());
            this.#types.get(type).set(key, {listener, once: !!options?.once, signal, onAbort});
            signal?.addEventListener('abort', onAbort, {once: true});
        }

        removeEventListener(type, listener, options = undefined) {
            const key = this.#keyOf(`${type}`, listener, captures(options));
            if (key)
                this.#remove(`${type}`, key);
        }

        dispatchEvent(event) {
            const state = stateOf(event);
            if (!state)
                refuseArgument('event', 'an instance of Event', event);
            if (state.isDispatching)
                throw codedTypeError('ERR_EVENT_RECURSION',
                                     `The event "${state.type}" is already being dispatched`);
            state.target = this;
            state.isDispatching = true;
            for (const [key, entry] of [...this.#types?.get(state.type) ?? []]) {
                if (state.isCut || this.#types.get(state.type)?.get(key) !== entry)
                    continue;
                if (entry.once)
                    this.#remove(state.type, key);
                notify(entry.listener, this, event);
            }
            state.isDispatching = false;
            return !event.defaultPrevented;
        }

        get [Symbol.toStringTag]() { return 'EventTarget'; }
        [custom](...how) { return show(this, {}, ...how); }
    }

    const usualReason = () => new DOMException('This operation was aborted', 'AbortError');

    class AbortSignal extends EventTarget {
        #aborted = false;
        #reason;
        #handler;
        #followers;

        constructor(key = undefined) {
            if (key !== internal)
                throw codedTypeError('ERR_ILLEGAL_CONSTRUCTOR', 'Illegal constructor');
            super();
        }

        static {
            abort = (signal, reason) => {
                if (signal.#aborted)
                    return;
                const event = new Event('abort'), followers = signal.#followers ?? [];
                signal.#aborted = stateOf(event).isTrusted = true;
                signal.#reason = reason;
                signal.#followers = undefined;
                signal.dispatchEvent(event);
                for (const follower of followers)
                    abort(follower, reason);
            };
        }

        static abort(reason = usualReason()) {
            const signal = new AbortSignal(internal);
            abort(signal, reason);
            return signal;
        }

        static timeout(delay) {
            const signal = new AbortSignal(internal);
            const message = 'The operation was aborted due to timeout';
            setTimeout(() => abort(signal, new DOMException(message, 'TimeoutError')), delay).unref();
            return signal;
        }

        static any(signals) {
            const signal = new AbortSignal(internal), sources = [...signals];
            const first = sources.find(source => source.#aborted);
            if (first)
                abort(signal, first.#reason);
            else
                sources.forEach(source => (source.#followers ??= []).push(signal));
            return signal;
        }

        get aborted() { return this.#aborted; }
        get reason() { return this.#reason; }
        get onabort() { return this.#handler ?? null; }
        set onabort(handler) {
            if (this.#handler === undefined)
                this.addEventListener('abort', event => this.#handler?.(event));
            this.#handler = typeof handler === 'function' ? handler : null;
        }

        throwIfAborted() {
            if (this.#aborted)
                throw this.#reason;
        }

        get [Symbol.toStringTag]() { return 'AbortSignal'; }
        [custom](...how) { return how[0] < 0 ? this : show(this, {aborted: this.#aborted}, ...how); }
    }

    class AbortController {
        #signal = new AbortSignal(internal);

        get signal() { return this.#signal; }
        abort(reason = usualReason()) { abort(this.#signal, reason); }

        get [Symbol.toStringTag]() { return 'AbortController'; }
        [custom](...how) { return how[0] < 0 ? this : show(this, {signal: this.#signal}, ...how); }
    }

    return {Event, CustomEvent, EventTarget, AbortSignal, AbortController};
})
