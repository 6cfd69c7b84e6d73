// Promises and async generators. Each case logs as it goes, and is checked once all jobs have run.
const pending = [];

function inOrder(name, expected, body) {
    const log = [];
    body(value => { log.push(churn(value)); });
    pending.push(() => test(name, () => same(log, expected)));
}

const ticks = (log, count) => [...Array(count).keys()].reduce(
    (promise, i) => promise.then(() => log(i)), Promise.resolve());

inOrder('jobs take as many turns as the specification says', ['value', 'plain', 0, 1, 'adopted', 2], log => {
    (async () => Promise.resolve())().then(() => log('adopted'));
    (async () => log(await fresh('value')))();
    (async () => log(await Promise.resolve(fresh('plain'))))();
    ticks(log, 3);
});

inOrder('reactions run in the order in which they were added', [1, 2, 3], log => {
    let resolve;
    const promise = new Promise(first => { resolve = churn(first); });
    [1, 2, 3].forEach(n => promise.then(() => log(n)));
    resolve();
    resolve(Promise.reject('ignored').catch(churn));
});

inOrder('thenables', ['getter', 'once', 'TypeError'], log => {
    Promise.resolve({get then() { throw fresh('getter'); }}).catch(log);
    Promise.resolve({then(resolve, reject) { resolve(fresh('once')); reject(1); throw 2; }}).then(log);
    const cycle = Promise.resolve().then(() => cycle);
    cycle.catch(error => log(error.name));
});

inOrder('finally', ['replaced', 'kept', 'reason'], log => {
    Promise.resolve(fresh('kept')).finally(() => churn(1)).then(log);
    Promise.reject(fresh('reason')).finally(churn).catch(log);
    Promise.resolve().finally(() => { throw fresh('replaced'); }).catch(log);
});

class Derived extends Promise {}
for (const P of [Promise, Derived])
    inOrder('combinators of ' + P.name, [['a', 2], 'fulfilled 1,rejected b', ['c', 'd'], 'e'], async log => {
        const later = value => ({then: resolve => resolve(churn(value))});
        log(await P.all([later(fresh('a')), 2]));
        const outcomes = await P.allSettled(new Set([1, P.reject(fresh('b'))]));
        log(outcomes.map(outcome => Object.values(outcome).join(' ')).join());
        log(await P.any([P.reject(fresh('c')), P.reject('d')]).catch(error => error.errors));
        log(await P.race([new P(churn), fresh('e'), 'f']));
    });

inOrder('an async generator serves requests in order', ['a', 'cleaned', 'b', 'end', 'late', undefined], log => {
    const generator = (async function* () {
        try {
            yield await fresh('a');
        } finally {
            log('cleaned');
            yield Promise.resolve(fresh('b'));
        }
    })();
    const show = result => log(result.value);
    generator.next().then(show);
    generator.return(fresh('end')).then(show);
    generator.next().then(show);
    generator.throw(fresh('late')).catch(log);
    generator.next().then(show);
});

inOrder('for await over what is not async', ['x', 'y', 'closed'], async log => {
    function* items() {
        try {
            yield* [Promise.resolve(fresh('x')), fresh('y'), 'z'];
        } finally {
            log('closed');
        }
    }
    for await (const item of items()) {
        log(item);
        if (item === 'y')
            break;
    }
});

test('a stack takes the name that its error has when it is first read', () => {
    const error = Object.assign(new Error('a'), {name: fresh('Late')});
    same(error.stack.split('\n')[0], 'Late: a');
    error.name = 'Later';
    same(error.stack.split('\n')[0], 'Late: a');
    const fickle = Object.defineProperty(new Error(), 'message', {get() { return delete this.stack; }});
    same(fickle.stack.split('\n')[0], 'Error: true');
});

setTimeout(() => {
    pending.forEach(check => check());
    finish();
});
