import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Type } from '@sinclair/typebox';
import { Command, Option } from 'commander';
import { closed, oneOf } from '../../../contracts/primitives';
import { Terms } from '../../../contracts/terms/terms';
import { asyncApi } from '../../../contracts/topics/asyncapi';
import { scratchFolder } from '../../service/harness';
import { readBaseline, refreshBaseline } from './baseline';
import { breaksBetween } from './breaks';
import { commandsOf, routesOf, surfaceOf, topicsOf } from './surface';

const { Array: list, Integer: whole, Literal: literal, Object: object, Optional: optional, String: text } = Type;
const either = (...variants) => Type.Union(variants);
const tagged = (kind, fields = {}) => object({ kind: literal(kind), ...fields });
const between = (before, after) => breaksBetween(surfaceOf(before), surfaceOf(after)).join('; ');
const OK = '';

// A change, and what it breaks in an input and in an output.
test.each([
  ['a field goes', object({ a: optional(text()) }), object({}), '.a removed', '.a removed'],
  ['an optional field comes', closed({}), closed({ a: optional(text()) }), OK, OK],
  ['a required field comes', object({}), object({ a: text() }), '.a is now required', OK],
  ['a field becomes required', object({ a: optional(text()) }), object({ a: text() }), '.a is now required', OK],
  ['a field becomes optional', object({ a: text() }), object({ a: optional(text()) }), OK, '.a may now be missing'],
  ['an object closes', object({}), closed({}), ' no longer takes any other field', OK],
  ['an object opens', closed({}), object({}), OK, OK],
  ['a type changes', text(), whole(), ' changed from string to integer', ' changed from string to integer'],
  ['null comes', text(), either(text(), Type.Null()), OK, ' changed from string to string or null'],
  ['null goes', { type: ['string', 'null'] }, text(), ' changed from string or null to string', OK],
  ['fractions come', whole(), Type.Number(), OK, ' changed from integer to number'],
  ['a type is dropped', text(), Type.Unknown(), OK, ' changed from string to anything'],
  ['a type is set', Type.Unknown(), text(), ' changed from anything to string', OK],
  ['a value comes', oneOf(['a']), oneOf(['a', 'b']), OK, OK],
  ['a value is renamed', oneOf(['a', 'b']), oneOf(['a', 'c']), ' lost the value b', ' lost the value b'],
  ['text becomes a choice', text(), oneOf(['a', 'b']), ' is now limited to a, b', OK],
  ['a choice becomes text', oneOf(['a', 'b']), text(), OK, OK],
  ['a ceiling falls', text({ maxLength: 9 }), text({ maxLength: 8 }), ' changed its maxLength from 9 to 8', OK],
  ['a floor comes', whole(), whole({ minimum: 0 }), ' changed its minimum from none to 0', OK],
  ['bounds widen', whole({ minimum: 1, maximum: 2 }), whole({ minimum: 0, maximum: 3 }), OK, OK],
  ['a pattern comes', text(), text({ pattern: 'a' }), ' changed its pattern from none to "a"', OK],
  ['a format goes', text({ format: 'date' }), text(), OK, ' changed its format from "date" to none'],
  ['an unknown rule comes', whole(), whole({ multipleOf: 5 }), ' changed its multipleOf from none to 5', OK],
  ['an item changes', list(object({ a: text() })), list(object({})), '[].a removed', '[].a removed'],
  [
    "a map's value changes",
    Type.Record(text(), object({ a: text() })),
    Type.Record(text(), object({})),
    '.^(.*)$.a removed',
    '.^(.*)$.a removed',
  ],
  ['a tagged variant comes', either(tagged('a'), tagged('b')), either(tagged('c'), tagged('b'), tagged('a')), OK, OK],
  ['a variant goes', either(tagged('a'), tagged('b')), tagged('a'), '(kind b) removed', '(kind b) removed'],
  [
    'a variant changes',
    either(tagged('a'), tagged('b', { n: text() })),
    either(tagged('a'), tagged('b')),
    '(kind b).n removed',
    '(kind b).n removed',
  ],
  ['an untagged variant comes', object({ a: text() }), either(object({ a: text() }), object({})), OK, '.a removed'],
  ['prose and spelling change', oneOf(['a', 'b'], 'x'), { type: 'string', enum: ['b', 'a'], title: 'y' }, OK, OK],
  ['a field named like prose goes', object({ title: text() }), object({}), '.title removed', '.title removed'],
])('%s', (_, before, after, ...expected) => {
  const sides = ['input', 'output'];
  const found = sides.map((side) => between([['x', { [side]: before }]], [['x', { [side]: after }]]));
  expect(found).toEqual(sides.map((side, index) => expected[index] && `x: ${side}${expected[index]}`));
});

function afterEdit(entriesOf, make, edit) {
  const edited = make();
  edit(edited);
  return between(entriesOf(make()), entriesOf(edited));
}

const openApi = () => {
  const content = () => ({ 'application/json': { schema: object({ a: text() }) } });
  const parameters = [{ in: 'query', name: 'q', schema: text() }];
  const post = {
    'x-roles': ['reader'],
    parameters,
    requestBody: { content: content() },
    responses: { 200: { content: content() } },
  };
  return { paths: { '/a': { post } }, post };
};

test.each([
  [({ paths }) => delete paths['/a'], 'removed'],
  [({ post }) => post.parameters.pop(), 'input.query.q removed'],
  [({ post }) => (post.parameters[0].required = true), 'input.query.q is now required'],
  [({ post }) => (post.requestBody.required = true), 'input.body is now required'],
  [({ post }) => (post.requestBody.content = { 'text/csv': {} }), 'input.body.application/json removed'],
  [({ post }) => (post.responses = { 201: post.responses[200] }), 'output.200 removed'],
  [({ post }) => (post['x-all-funds'] = true), 'input.caller lost the value reader of some funds'],
  [({ paths, post }) => (paths['/b'] = { post }), OK],
  [({ post }) => post.parameters.push({ in: 'header', name: 'h', schema: text() }), OK],
  [({ post }) => (post.requestBody.content['text/csv'] = {}), OK],
  [({ post }) => (post.responses[202] = {}), OK],
  [({ post }) => post['x-roles'].push('writer'), OK],
])('a route, change %#', (edit, expected) => {
  expect(afterEdit(routesOf, openApi, edit)).toBe(expected && `POST /a: ${expected}`);
});

const instruction = ({ channels }) => channels['manager.instructions'].messages['instruction.sent'].payload;
const nav = ({ channels }) => channels.navs.messages.nav.payload;

test.each([
  [({ channels }) => (channels.navs.address = 't.nav'), 'topic t.navs nav: removed'],
  [
    (api) => (nav(api).required = nav(api).required.filter((name) => name !== 'fund')),
    'topic t.navs nav: output.fund may now be missing',
  ],
  [
    (api) => instruction(api).required.push('x'),
    'topic t.manager.instructions instruction.sent: input.x is now required',
  ],
  [(api) => nav(api).required.push('x'), OK],
  [(api) => instruction(api).required.pop(), OK],
])('a topic, change %#', (edit, expected) => {
  expect(afterEdit(topicsOf, () => JSON.parse(JSON.stringify(asyncApi('t', '1'))), edit)).toBe(expected);
});

const program = () => {
  const root = new Command('t');
  const book = new Option('--book <side>').choices(['a', 'b']).default('a');
  return { root, book, run: root.command('run').argument('<file...>').addOption(book) };
};

test.each([
  [({ run }) => run.name('go'), 'removed'],
  [({ run }) => run.options.pop(), 'input.--book removed'],
  [({ book }) => book.choices(['a']), 'input.--book lost the value b'],
  [({ book }) => book.default('b'), 'input.--book changed its default from "a" to "b"'],
  [({ book }) => (book.required = false), 'input.--book changed from string to boolean'],
  [({ run }) => run.requiredOption('--out <file>'), 'input.--out is now required'],
  [({ run }) => (run.registeredArguments[0].variadic = false), 'input.argument 1 changed its maxItems from none to 1'],
  [({ run }) => run.option('--json'), OK],
  [({ book }) => book.choices(['a', 'b', 'c']), OK],
  [({ root }) => root.command('new').argument('<file>'), OK],
])('a command, change %#', (edit, expected) => {
  expect(afterEdit(({ root }) => commandsOf(root), program, edit)).toBe(expected && `t run: ${expected}`);
});

test('a refresh takes in additions, and hides a break only if it is forced', () => {
  const folder = scratchFolder();
  const path = join(folder, 'baseline.jsonl');
  const [less, whole] = [Type.Omit(Terms, ['name']), Terms].map((input) => surfaceOf([['terms', { input }]]));
  try {
    expect([less, whole].map((surface) => refreshBaseline(path, surface).written)).toEqual([true, true]);
    expect(readBaseline(path)).toEqual(whole);
    const kept = readFileSync(path, 'utf8');
    expect(refreshBaseline(path, less)).toEqual({ written: false, breaks: ['terms: input.name removed'] });
    expect(readFileSync(path, 'utf8')).toBe(kept);
    refreshBaseline(path, less, { force: true });
    expect(readBaseline(path)).toEqual(less);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
