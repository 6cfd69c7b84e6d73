// A task board's state. Each action copies a path, and a version dies when it leaves the history.
import {digest, random, report, times, word, words} from './kit.mjs';
import {List, Map, Record, Set} from 'immutable';

export const sizes = {
    default: {tasks: 3000, actions: 12000, history: 2500},
    small: {tasks: 200, actions: 500, history: 100},
};

const Task = Record({title: '', done: false, labels: Set(), comments: List()});

const reducers = [
    (state, id) => state.updateIn(['tasks', id, 'done'], done => !done),
    (state, id) => state.updateIn(['tasks', id, 'labels'], labels => labels.add(word())),
    (state, id) => state.updateIn(['tasks', id, 'comments'], comments => comments.push(words(2))),
    (state, id) => state.setIn(['order', random(state.get('order').size)], id),
];

export function main({tasks, actions, history}) {
    let state = Map({tasks: Map(times(tasks, id => [id, Task({title: words(2)})])), order: List(times(tasks, id => id))});
    let past = List();
    for (let i = 0; i < actions; i++) {
        if (past.size && !random(20)) {
            state = past.last();
            past = past.pop();
        } else {
            past = (past.size < history ? past : past.shift()).push(state);
            state = reducers[random(reducers.length)](state, random(tasks));
        }
    }
    for (const version of [past.first(), state]) {
        digest(version.get('order').reduce((sum, id, at) => sum + id * at, 0));
        digest(version.get('tasks').reduce((sum, task, id) => sum + id * (task.done + 2 * task.labels.size + 3 * task.comments.size), 0));
    }
    report(`${actions} actions, ${past.size} versions`);
    return past;
}
