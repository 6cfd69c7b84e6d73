// URL, by the WHATWG's URL Standard. It only parses, and nothing can be fetched.
(function (Symbol, URLSearchParams, linkSearchParams, percentEncode, parseHost, codedTypeError) {
    'use strict';

    const usualPorts = {__proto__: null, ftp: 21, file: '', http: 80, https: 443, ws: 80, wss: 443};
    const isSpecial = url => url.scheme in usualPorts;
    const isOpaque = url => typeof url.path === 'string';
    const isDrive = segment => /^[a-z][:|]$/i.test(segment);
    const withSlashes = (url, text) => isSpecial(url) ? text.replaceAll('\\', '/') : text;
    const unbroken = value => `${value}`.replace(/[\t\n\r]/g, '');

    const encodeUser = text => percentEncode(text, /[^!-~]|["#<>?`{}/:;=@[\\\]^|]/gu);
    const encodeFragment = text => percentEncode(text, /[^!-~]|["<>`]/gu);
    const encodeQuery = (url, text) =>
        percentEncode(text, isSpecial(url) ? /[^!-~]|["#<>']/gu : /[^!-~]|["#<>]/gu);

    function shorten(url) {
        if (url.scheme !== 'file' || url.path.length > 1 || !isDrive(url.path[0]))
            url.path.pop();
    }

    function appendPath(url, text) {
        text.split('/').forEach((segment, i, segments) => {
            const dots = segment.replace(/%2e/gi, '.');
            if (dots === '..')
                shorten(url);
            if (url.scheme === 'file' && url.path.length === 0 && isDrive(segment))
                url.path.push(`${segment[0]}:`);
            else if (dots !== '.' && dots !== '..')
                url.path.push(percentEncode(segment, /[^!-~]|["#<>?`{}]/gu));
            else if (i === segments.length - 1)
                url.path.push('');
        });
    }

    function setPath(url, text) {
        url.path = [];
        if (text || isSpecial(url) || url.host === null)
            appendPath(url, text.replace(/^\//, ''));
    }

    // These three give false, and change nothing, if the text is not valid.
    function setPort(url, digits) {
        if (!/^\d*$/.test(digits) || digits > 65535)
            return false;
        url.port = digits === '' || +digits === usualPorts[url.scheme] ? '' : `${+digits}`;
        return true;
    }

    function setHostname(url, text) {
        const isFile = url.scheme === 'file';
        const host = isFile && !text ? '' : parseHost(text, isSpecial(url));
        if (host !== undefined)
            url.host = isFile && host === 'localhost' ? '' : host;
        return host !== undefined;
    }

    const splitPort = text => /^(\[[^\]]*\][^:]*|[^:]*)(?::(.*))?$/s.exec(text).slice(1);

    function setAuthority(url, text) {
        if (url.scheme === 'file')
            return setHostname(url, text);
        const at = text.lastIndexOf('@'), [host, port] = splitPort(text.slice(at + 1));
        const [username, ...password] = text.slice(0, at < 0 ? 0 : at).split(':');
        url.username = encodeUser(username);
        url.password = encodeUser(password.join(':'));
        return (!!host || !text) && setHostname(url, host) && setPort(url, port ?? '');
    }

    function parseAfterSlashes(url, text) {
        const [, authority, path] = /^([^/]*)(.*)$/s.exec(text);
        const hasDrive = url.scheme === 'file' && isDrive(authority);
        if (!setAuthority(url, hasDrive ? '' : authority))
            return null;
        setPath(url, hasDrive ? text : path);
        return url;
    }

    function resolve(base, text) {
        const url = {...base, path: [...base.path], query: text ? null : base.query};
        const isFile = url.scheme === 'file';
        if (isFile && isDrive(text.replace(/^\//, '').split('/')[0])) {
            setPath(url, text);
        } else if (text[0] === '/') {
            url.path = isFile && isDrive(base.path[0]) ? [base.path[0]] : [];
            appendPath(url, text.slice(1));
        } else if (text) {
            shorten(url);
            appendPath(url, text);
        }
        return url;
    }

    // All that comes before the query.
    function parseLocation(scheme, text, base) {
        const url = {scheme: scheme ?? base.scheme, username: '', password: '', host: null, port: '',
                     path: [], query: null};
        const isFile = url.scheme === 'file';
        const isRelative = !scheme || (isSpecial(url) && scheme === base?.scheme);
        text = withSlashes(url, text);
        if (isRelative && !text.startsWith('//'))
            return resolve(base, text);
        if (isSpecial(url) && !isFile)
            return parseAfterSlashes(url, text.replace(/^\/+/, ''));
        if (text.startsWith('//'))
            return parseAfterSlashes(url, text.slice(2));
        if (!isFile && text[0] !== '/')
            return {...url, path: percentEncode(text, /[^ -~]/gu)};
        url.host = isFile ? '' : null;
        setPath(url, text);
        return url;
    }

    // Gives null if it is not valid. A path is an array of segments, or a string if it is opaque.
    function parse(input, base) {
        const [, scheme, location, query, fragment] =
            /^(?:([a-z][a-z\d+.-]*):)?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is
                .exec(unbroken(input).replace(/^[\0- ]+|(?<![\0- ])[\0- ]+$/g, ''));
        let url = null;
        if (scheme || (base && !isOpaque(base)))
            url = parseLocation(scheme?.toLowerCase(), location, base);
        else if (base && !location && query === undefined && fragment !== undefined)
            url = {...base};
        if (url) {
            url.query = query === undefined ? url.query : encodeQuery(url, query);
            url.fragment = fragment === undefined ? null : encodeFragment(fragment);
        }
        return url;
    }

    function parseWithBase(input, base) {
        const parsedBase = base === undefined ? undefined : parse(base);
        return parsedBase === null ? null : parse(input, parsedBase);
    }

    function parseOrThrow(input, base) {
        const url = parseWithBase(input, base);
        if (url)
            return url;
        const error = codedTypeError('ERR_INVALID_URL', 'Invalid URL');
        error.input = `${input}`;
        if (base !== undefined)
            error.base = `${base}`;
        throw error;
    }

    const hostOf = url => (url.host ?? '') + (url.port && `:${url.port}`);
    const pathOf = url => isOpaque(url) ? url.path : url.path.map(segment => `/${segment}`).join('');
    const hasServer = url => !!url.host && url.scheme !== 'file';

    function serialize(url) {
        const user = url.username + (url.password && `:${url.password}`), path = pathOf(url);
        const authority = url.host !== null ? `//${user && `${user}@`}${hostOf(url)}`
            : !isOpaque(url) && path.startsWith('//') ? '/.' : '';
        return `${url.scheme}:${authority}${path}${url.query === null ? '' : `?${url.query}`}${
            url.fragment === null ? '' : `#${url.fragment}`}`;
    }

    function originOf(url) {
        const inner = url.scheme === 'blob' ? parse(pathOf(url)) : null;
        if (inner?.scheme === 'http' || inner?.scheme === 'https')
            return originOf(inner);
        return isSpecial(url) && hasServer(url) ? `${url.scheme}://${hostOf(url)}` : 'null';
    }

    function changeHost(url, value, takesPort) {
        const [host, port] = splitPort(withSlashes(url, unbroken(value)).split(/[/?#]/)[0]);
        const needsHost = port !== undefined || url.username || url.password || url.port;
        if (isOpaque(url) || (!host && needsHost) ||
            (port !== undefined && (!takesPort || url.scheme === 'file')))
            return;
        if (setHostname(url, host) && /^\d/.test(port))
            setPort(url, /^\d+/.exec(port)[0]);
    }

    class URL {
        #url;
        #params;

        constructor(input, base = undefined) { this.#url = parseOrThrow(input, base); }
        static canParse(input, base = undefined) { return parseWithBase(input, base) !== null; }
        static parse(input, base = undefined) {
            return URL.canParse(input, base) ? new URL(input, base) : null;
        }

        #link() {
            if (this.#params)
                linkSearchParams(this.#params, this.#url.query ?? '',
                                 query => { this.#url.query = query || null; });
        }

        get href() { return serialize(this.#url); }
        set href(value) {
            this.#url = parseOrThrow(value);
            this.#link();
        }

        get origin() { return originOf(this.#url); }

        get protocol() { return `${this.#url.scheme}:`; }
        set protocol(value) {
            const url = this.#url;
            const scheme = /^[a-z][a-z\d+.-]*(?=:|$)/.exec(unbroken(value).toLowerCase())?.[0];
            if (!scheme || scheme in usualPorts !== isSpecial(url) ||
                (scheme === 'file' && (url.username || url.password || url.port)) ||
                (url.scheme === 'file' && !url.host))
                return;
            url.scheme = scheme;
            setPort(url, url.port);
        }

        get username() { return this.#url.username; }
        set username(value) {
            if (hasServer(this.#url))
                this.#url.username = encodeUser(`${value}`);
        }

        get password() { return this.#url.password; }
        set password(value) {
            if (hasServer(this.#url))
                this.#url.password = encodeUser(`${value}`);
        }

        get host() { return hostOf(this.#url); }
        set host(value) { changeHost(this.#url, value, true); }
        get hostname() { return this.#url.host ?? ''; }
        set hostname(value) { changeHost(this.#url, value, false); }

        get port() { return this.#url.port; }
        set port(value) {
            const digits = /^\d+|^$/.exec(unbroken(value));
            if (digits && hasServer(this.#url))
                setPort(this.#url, digits[0]);
        }

        get pathname() { return pathOf(this.#url); }
        set pathname(value) {
            if (!isOpaque(this.#url))
                setPath(this.#url, withSlashes(this.#url, unbroken(value)));
        }

        get search() { return this.#url.query ? `?${this.#url.query}` : ''; }
        set search(value) {
            const text = unbroken(value);
            this.#url.query = text ? encodeQuery(this.#url, text.replace(/^\?/, '')) : null;
            this.#link();
        }

        get searchParams() {
            if (!this.#params) {
                this.#params = new URLSearchParams();
                this.#link();
            }
            return this.#params;
        }

        get hash() { return this.#url.fragment ? `#${this.#url.fragment}` : ''; }
        set hash(value) {
            const text = unbroken(value);
            this.#url.fragment = text ? encodeFragment(text.replace(/^#/, '')) : null;
        }

        toString() { return this.href; }
        toJSON() { return this.href; }

        get [Symbol.toStringTag]() { return 'URL'; }
        [Symbol.for('nodejs.util.inspect.custom')](depth, options, inspect) {
            const {href, origin, protocol, username, password, host, hostname, port, pathname, search,
                   searchParams, hash} = this;
            const fields = {href, origin, protocol, username, password, host, hostname, port,
                            pathname, search, searchParams, hash};
            return depth < 0 ? this : `${this.constructor.name} ${inspect(fields, options)}`;
        }
    }

    return {URL};
})
