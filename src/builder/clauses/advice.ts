// When an argument does not fit, the compiler lists all that would have, at a length that nobody reads. These types put one
// line of advice there instead. They change nothing for a call that compiles.

/** The bound of a clause's arguments. When they break it, the compiler takes the bound itself. */
export type Fit<X> = readonly X[];

/** A bound that any arguments keep, so that they are still known when they break `Fit`. */
export type Loose<S> = readonly (NonNullable<unknown> | null | undefined | ((variables: S) => unknown))[];

/** What to say of a wrong value, and of a callback that returns nothing. */
interface Advice {
  readonly patterns: ["Give a pattern, such as node('n', 'Label')", 'Return the pattern from the callback'];
  readonly conditions: ['Give a condition, such as p.age.gt(3)', 'Return the condition from the callback'];
  readonly columns: ['Give names in scope, or name each value: { name: p.name }', 'Return the columns: () => ({ … })'];
  readonly keys: [
    'Give a name in scope, p.age.desc(), or sortBy(text, choices)',
    'Return the sort keys from the callback',
  ];
  readonly changes: ['Give assign(p.age, 3) or assignProps(p, { … })', 'Return the changes from the callback'];
  readonly targets: ['Give a node or a relationship, or its name', 'Return what to delete from the callback'];
}

type Items<V> = V extends readonly (infer Item)[] ? Item : V;

/** `value && condition` may give these. */
type Falsy = false | 0 | '' | null | undefined;

/** The advice on a value `V`. */
type Say<V, Topic extends keyof Advice> = [Topic, Extract<Items<V>, Falsy>] extends ['conditions', never]
  ? Advice[Topic][0]
  : Topic extends 'conditions'
    ? 'Use ifGiven(value, (value) => condition) for an optional condition'
    : Advice[Topic][0];

/** What an argument is asked to be. Against a function, the compiler points at the returned value and names only that. */
// prettier-ignore
type Asked<Argument, X, Topic extends keyof Advice> =
  [Argument] extends [X] ? X
  : [Argument] extends [(variables: never) => infer V]
    ? [V] extends [void] ? Advice[Topic][1] : (variables: never) => Say<V, Topic>
  : Say<Argument, Topic>;

type Each<Given, X, Topic extends keyof Advice> = [Given] extends [infer List extends readonly unknown[]]
  ? { -readonly [I in keyof List]: Asked<List[I], X, Topic> }
  : never;

/** By the number of arguments. A list whose type is generic keeps `Advised` from being worked out, and has to pass here. */
interface Forwarded<A> {
  [count: number]: A;
  0: never;
  1: never;
  2: never;
  3: never;
  4: never;
}

/**
 * The parameters of a clause that takes any number of `X`. `A` and `Given` are both inferred from its arguments. A tuple has
 * `0` and a spread list has `push`, but the bound has neither. A marked bound would cost the compiler four times the work.
 */
// prettier-ignore
export type Advised<A extends readonly unknown[], Given extends readonly unknown[], X, Topic extends keyof Advice> =
  | ('0' extends keyof A ? A : 'push' extends keyof A ? A : [Given] extends [never] ? Given : Each<Given, X, Topic>)
  | Forwarded<A>[Given['length']];
