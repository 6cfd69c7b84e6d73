// DOMException, the error of the web's interfaces.
(function (Error, Object, Symbol) {
    'use strict';

    // Each name's legacy code is its index.
    const names = `,IndexSize,,HierarchyRequest,WrongDocument,InvalidCharacter,,\
NoModificationAllowed,NotFound,NotSupported,InUseAttribute,InvalidState,Syntax,InvalidModification,\
Namespace,InvalidAccess,,TypeMismatch,Security,Network,Abort,URLMismatch,QuotaExceeded,Timeout,\
InvalidNodeType,DataClone`;

    class DOMException {
        #message;
        #name;

        constructor(message = '', options = 'Error') {
            const isObject = typeof options === 'object' && options !== null;
            this.#message = `${message}`;
            this.#name = `${isObject ? options.name : options}`;
            Error.captureStackTrace(this, new.target);
            if (isObject && 'cause' in options)
                Object.defineProperty(this, 'cause',
                                      {value: options.cause, writable: true, configurable: true});
        }

        get name() { return this.#name; }
        get message() { return this.#message; }
        get code() {
            const code = names.split(',').findIndex(name => name && `${name}Error` === this.#name);
            return code < 0 ? 0 : code;
        }
    }

    Object.setPrototypeOf(DOMException.prototype, Error.prototype);
    Object.defineProperty(DOMException.prototype, Symbol.toStringTag,
                          {value: 'DOMException', configurable: true});
    return {DOMException};
})
