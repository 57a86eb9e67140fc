import { expect, test } from 'vitest';
import { line, passage, requiredLine } from '../../app/runtime/typed-text.ts';

const refusalsOf = (schema, typed) => schema.safeParse(typed).error?.issues.map(({ message }) => message);

test.each(['\n', '\r\n', '\t', ' \n  ', '\v', '\f', '\u2028', '\u2029'])('a line is joined across %j', (gap) => {
  expect(line('the name').parse(`${gap}Acme${gap}Example${gap}`)).toBe('Acme Example');
});

test.each(['Société\u00a0Générale', 'Two  spaces', '=1+1', '<img src=x>', 'Ελένη'])('a line keeps %j', (typed) => {
  expect(line('the name').parse(typed)).toBe(typed);
});

test.each(['\0', '\b', '\x1b[2J', '\x7f', '\x9b'])('a line with %j is refused', (control) => {
  expect(refusalsOf(line('the name'), `Ac${control}me`)).toEqual([
    'Retype the name, which holds an unprintable character.',
  ]);
});

test('a passage keeps its lines', () => {
  expect(passage('the note', 50).parse(' One\n\n\tTwo ')).toBe('One\n\n\tTwo');
});

test.each([undefined, '', ' \n'])('a required line asks for itself when it is %j', (typed) => {
  expect(refusalsOf(requiredLine('the name'), typed)).toEqual(['Give the name.']);
});
