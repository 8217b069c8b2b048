// Zod, Valibot and ArkType skip the rules on an object, such as `refine`, while one of its keys is missing, and Standard
// Schema has no way to ask for them. So for an update each library's own structure gives a schema of just the fields
// that change. A rule that reads another field is passed over.

type Data = Record<string, unknown>;
type Rule<Result> = (value: Data) => Result;

/** Runs a rule, and gives nothing if it looked for a field that is not there. */
type Watch = <Result>(value: unknown, rule: Rule<Result>) => Result | undefined;

export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** Gives the issues of a schema of the library that the function is for, or nothing for a form that it does not know. */
type Adapter = (schema: never, values: Data, watch: Watch) => readonly SchemaIssue[] | undefined;

interface Validating {
  readonly '~standard': { readonly vendor?: string; validate(value: unknown): unknown };
}

function issuesOf(schema: Validating | undefined, values: unknown): readonly SchemaIssue[] | undefined {
  return schema && ((schema['~standard'].validate(values) as { issues?: SchemaIssue[] }).issues ?? []);
}

function given<T>(shape: Readonly<Record<string, T>>, values: Data): Record<string, T> {
  return Object.fromEntries(Object.entries(shape).filter(([key]) => Object.hasOwn(values, key)));
}

interface Zod4 extends Validating {
  readonly _zod: {
    readonly def: {
      readonly shape?: Data;
      readonly checks?: readonly {
        readonly _zod: { check(payload: { value: unknown; issues: unknown[] }): unknown };
      }[];
    } & { readonly [Part in 'in' | 'left' | 'right' | 'innerType']?: Zod4 };
    readonly constr: new (def: object) => Zod4;
  };
}

function narrowZod4({ _zod: { def, constr } }: Zod4, values: Data, watch: Watch): Zod4 {
  const parts = (['in', 'left', 'right', 'innerType'] as const).flatMap((part) =>
    def[part] ? [[part, narrowZod4(def[part], values, watch)] as const] : [],
  );
  // A transform expects every field.
  if (def.in) return parts[0]![1];
  const checks = def.checks?.map(({ _zod: inner }) => {
    const check: typeof inner.check = (payload) => {
      const found = watch(payload.value, (value) => {
        const trial = { ...payload, value, issues: [] };
        return (inner.check(trial), trial.issues);
      });
      payload.issues.push(...(found ?? []));
    };
    return { _zod: { ...inner, onattach: [], check } };
  });
  return new constr({
    ...def,
    ...Object.fromEntries(parts),
    ...(def.shape && { shape: given(def.shape, values) }),
    checks,
  });
}

interface Zod3 extends Validating {
  readonly _def: {
    readonly schema?: Zod3;
    readonly shape?: () => Data;
    readonly effect?: { refinement?(value: unknown, context: { addIssue(issue: unknown): void }): unknown };
  };
}

function narrowZod3(schema: Zod3, values: Data, watch: Watch): Zod3 {
  const { _def: def } = schema;
  const copy = (changes: object): Zod3 => new (schema.constructor as new (def: object) => Zod3)({ ...def, ...changes });
  if (def.shape) return copy({ shape: () => given(def.shape!(), values) });
  if (!def.schema) return schema;
  const inner = narrowZod3(def.schema, values, watch);
  const { refinement: rule } = def.effect ?? {};
  if (!rule) return inner;
  const refinement: typeof rule = (whole, context) => {
    const found: unknown[] = [];
    const trial = Object.create(context, {
      addIssue: { value: (issue: unknown) => found.push(issue) },
    }) as typeof context;
    if (watch(whole, (value) => (rule(value, trial), true))) for (const issue of found) context.addIssue(issue);
  };
  return copy({ schema: inner, effect: { ...def.effect, refinement } });
}

const zod: Adapter = (schema: Zod4 | Zod3, values, watch) =>
  issuesOf('_zod' in schema ? narrowZod4(schema, values, watch) : narrowZod3(schema, values, watch), values);

interface ValibotStep {
  readonly kind: string;
  readonly pipe?: readonly ValibotStep[];
  readonly entries?: Data;
  '~run'(dataset: { typed?: boolean; value: unknown }, config: object): { value: unknown; issues?: SchemaIssue[] };
}

const valibot: Adapter = (schema: ValibotStep, values, watch) => {
  const stepsOf = (step: ValibotStep): readonly ValibotStep[] => step.pipe?.flatMap(stepsOf) ?? [step];
  const [first, ...rest] = stepsOf(schema);
  if (!first?.entries) return undefined;
  const parsed = { ...first, entries: given(first.entries, values) }['~run']({ value: values }, {});
  const end = rest.findIndex(({ kind }) => kind === 'transformation' || kind === 'schema');
  const rules = rest.slice(0, end < 0 ? undefined : end).filter(({ kind }) => kind === 'validation');
  return (
    parsed.issues ??
    rules.flatMap((rule) => watch(parsed.value, (value) => rule['~run']({ typed: true, value }, {}).issues) ?? [])
  );
};

interface ArkType extends Validating {
  /** A step of `morphs` that is a plain function has none. */
  readonly inner?: {
    readonly predicate?: readonly { readonly predicate: unknown }[];
    readonly morphs?: readonly ArkType[];
  };
  readonly $: { type(definition: string): { narrow(predicate: unknown): Validating } };
  partial(): Validating;
}

const arktype: Adapter = (schema: ArkType, values, watch) => {
  const steps = schema.inner?.morphs ?? [schema];
  const end = steps.findIndex((step) => !step.inner);
  const rules = steps.slice(0, end < 0 ? undefined : end).flatMap((step) => step.inner!.predicate ?? []);
  if (!rules.length) return undefined;
  const { value: parsed = values } = steps[0]!.partial()['~standard'].validate(values) as { value?: Data };
  return rules.flatMap(
    ({ predicate }) => watch(parsed, (value) => issuesOf(schema.$.type('unknown').narrow(predicate), value)) ?? [],
  );
};

const ADAPTERS: Readonly<Record<string, Adapter>> = { zod, valibot, arktype };

/** What a schema's rules on the whole object say of an update's `values`. `missing` are the fields that it lacks. */
export function issuesOfRules(
  schema: Validating,
  values: Data,
  missing: ReadonlySet<PropertyKey>,
): readonly SchemaIssue[] {
  const watch: Watch = (whole, rule) => {
    let strayed = false;
    const note = (key?: PropertyKey): void => void (strayed ||= key === undefined || missing.has(key));
    const watched = new Proxy(whole as Data, {
      get: (target, key) => (note(key), Reflect.get(target, key) as unknown),
      has: (target, key) => (note(key), Reflect.has(target, key)),
      ownKeys: (target) => (note(), Reflect.ownKeys(target)),
    });
    try {
      const result = rule(watched);
      return strayed ? undefined : result;
    } catch (error) {
      if (strayed) return undefined;
      throw error;
    }
  };
  const { vendor = '' } = schema['~standard'];
  return (Object.hasOwn(ADAPTERS, vendor) && ADAPTERS[vendor]!(schema as never, values, watch)) || [];
}
