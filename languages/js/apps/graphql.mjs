// Serves a social network's API. Resolvers are asynchronous, so promises and closures abound.
import {digest, markRequest, pick, random, report, skewed, times, words} from './kit.mjs';
import {buildSchema, execute, parse, validate} from 'graphql';

export const sizes = {default: {users: 3000, requests: 1000}, small: {users: 100, requests: 20}};

const types = `
type User { id: ID!, name: String!, friends(first: Int!): [User!]!, posts: [Post!]! }
type Post { title: String!, likes: Int!, author: User! }
type Query { user(id: Int!): User }
type Mutation { post(id: Int!, title: String!): Post! }`;

const queries = [
    'query ($id: Int!) { user(id: $id) { name posts { title likes } } }',
    'query ($id: Int!) { user(id: $id) { ...card friends(first: 3) { ...card } } } fragment card on User { id name }',
    'query ($id: Int!) { user(id: $id) { friends(first: 2) { posts { title author { name } } } } }',
    'mutation ($id: Int!, $title: String!) { post(id: $id, title: $title) { title author { id } } }',
];

class User {
    constructor(id) {
        Object.assign(this, {id, name: words(2), known: [], posts: []});
    }

    async friends({first}) {
        return this.known.slice(0, first);
    }

    post(title) {
        this.posts = [{title, likes: random(100), author: this}, ...this.posts.slice(0, 2)];
        return this.posts[0];
    }
}

export async function main({users, requests}) {
    const schema = buildSchema(types), all = times(users, id => new User(id));
    for (const user of all) {
        user.known = times(1 + random(6), () => all[skewed(users)]);
        times(random(3), () => user.post(words(3)));
    }
    // As servers do, it parses and validates each query once.
    const documents = queries.map(query => parse(query));
    digest(documents.map(document => validate(schema, document)));
    const rootValue = {user: async ({id}) => all[id], post: async ({id, title}) => all[id].post(title)};
    markRequest();
    for (let i = 0; i < requests; i++) {
        const variableValues = {id: random(users), title: words(3)};
        const {data, errors} = await execute({schema, document: pick(documents), rootValue, variableValues});
        if (errors)
            throw errors[0];
        digest(data);
        markRequest();
    }
    report(`${requests} queries`);
    return all;
}
