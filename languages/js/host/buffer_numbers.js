// The methods of a Buffer that read and write numbers, such as readUInt16LE.
(function (Math, DataView, Uint8Array, refuseArgument, codedRangeError) {
    'use strict';

    // A number's bytes pass through here, lowest first.
    const staged = new Uint8Array(8), view = new DataView(staged.buffer);

    function checkRange(name, value, least, most) {
        if (value < least || value > most)
            throw codedRangeError('ERR_OUT_OF_RANGE', `The value of "${name}" is out of range. ` +
                                  `It must be >= ${least} and <= ${most}. Received ${value}`);
    }

    function checkPlace(bytes, offset, size) {
        if (typeof offset !== 'number')
            refuseArgument('offset', 'of type number', offset);
        if (bytes.length < size)
            throw codedRangeError('ERR_BUFFER_OUT_OF_BOUNDS', 'Attempt to access memory outside buffer bounds');
        checkRange('offset', offset % 1 === 0 ? offset : -1, 0, bytes.length - size);
    }

    function stage(bytes, offset, size, isLittle) {
        checkPlace(bytes, offset, size);
        staged.fill(0);
        for (let i = 0; i < size; i++)
            staged[i] = bytes[offset + (isLittle ? i : size - 1 - i)];
    }

    function unstage(bytes, offset, size, isLittle) {
        checkPlace(bytes, offset, size);
        for (let i = 0; i < size; i++)
            bytes[offset + (isLittle ? i : size - 1 - i)] = staged[i];
        return offset + size;
    }

    function integer(isSigned) {
        const least = size => isSigned ? -(2 ** (8 * size - 1)) : 0;
        return {
            get(size) {
                const value = view.getUint32(0, true) + view.getUint16(4, true) * 2 ** 32;
                return isSigned && value >= -least(size) ? value + 2 * least(size) : value;
            },
            set(value, size) {
                checkRange('value', value = +value, least(size), least(size) + 2 ** (8 * size) - 1);
                view.setUint32(0, value, true);
                view.setUint32(4, Math.floor(value / 2 ** 32), true);
            },
        };
    }

    const viewed = (type, least, most) => ({
        get: () => view['get' + type](0, true),
        set(value) {
            checkRange('value', value, least, most);
            view['set' + type](0, value, true);
        },
    });

    function addNumberMethods(prototype) {
        // Without a size of its own, a method is given one of 1 to 6 bytes.
        function add(name, ownSize, {get, set}) {
            const sizeOf = size => ownSize || (checkRange('byteLength', size ?? 0, 1, 6), size);
            for (const order of ownSize === 1 ? [''] : ['BE', 'LE']) {
                const isLittle = order === 'LE', alias = name.replace('UInt', 'Uint');
                prototype['read' + name + order] = prototype['read' + alias + order] = function (offset = 0, size) {
                    stage(this, offset, size = sizeOf(size), isLittle);
                    return get(size);
                };
                prototype['write' + name + order] = prototype['write' + alias + order] = function (value, offset = 0, size) {
                    set(value, size = sizeOf(size));
                    return unstage(this, offset, size, isLittle);
                };
            }
        }

        for (const [name, kind] of [['Int', integer(true)], ['UInt', integer(false)]])
            for (const size of [0, 1, 2, 4])
                add(name + (8 * size || ''), size, kind);
        add('Float', 4, viewed('Float32'));
        add('Double', 8, viewed('Float64'));
        add('BigInt64', 8, viewed('BigInt64', -(2n ** 63n), 2n ** 63n - 1n));
        add('BigUInt64', 8, viewed('BigUint64', 0n, 2n ** 64n - 1n));
    }

    return {addNumberMethods};
})
