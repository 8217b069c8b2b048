import { fail } from '../errors.js';
import { setKey } from '../values/parameter.js';
import type { Problem } from '../values/validator.js';
import type { Definition } from './definition.js';
import type { ModelField } from './field.js';
import type { Issues } from './issues.js';
import { isRecord } from './options.js';
import type { Operation } from './types.js';

export type Data = Record<string, unknown>;

/** What stands for a label field's value when it sets no label. */
export const NO_LABEL = '';

/** Where an entity's encoded values go, by stored name. The three may be one object. */
export interface Parts {
  /** A null removes the property. */
  readonly values: Data;
  /** What only a new entity gets. */
  readonly onCreate: Data;
  /** For each label field, its label or `NO_LABEL`. */
  readonly labels: Data;
}

export function valueIn(source: Data, field: ModelField): unknown {
  return field.shadowed && !Object.hasOwn(source, field.name) ? undefined : source[field.name];
}

export function labelFor(field: ModelField, stored: unknown): string {
  return field.label!.nameFor(stored) ?? NO_LABEL;
}

/** Checks and encodes the values of one write, once for each entity. It leaves its findings in `issues`. */
export class Encoder {
  private readonly hooks;

  /**
   * @param identity The fields that an upsert matches on.
   * @param prefix Goes before a field's name in an issue, for the end of a relationship.
   */
  constructor(
    private readonly definition: Definition,
    private readonly operation: Operation,
    private readonly issues: Issues,
    private readonly identity: readonly ModelField[] = [],
    private readonly prefix = '',
  ) {
    this.hooks = definition.hooks.flatMap((hooks) => hooks.beforeWrite ?? []);
  }

  /** One flat map. */
  encode(input: unknown): Data {
    const values: Data = {};
    this.write(input, values, values, values);
    return values;
  }

  split(input: unknown): Parts {
    const parts = { values: {}, onCreate: {}, labels: {} };
    this.write(input, parts.values, parts.onCreate, parts.labels);
    return parts;
  }

  private write(input: unknown, values: Data, onCreate: Data, labels: Data): void {
    const { definition, operation, issues } = this;
    if (!isRecord(input)) return issues.add(this.prefix.slice(0, -1), 'must be an object of field values');
    const firstIssue = issues.list.length;
    const source = (this.hooks.length && this.runHooks(input)) || input;
    const seen: Data | undefined = definition.checks.length ? {} : undefined;

    for (const field of definition.fieldList) {
      const { spec } = field;
      if (spec.timestamp) continue;
      const identifies = operation === 'upsert' && this.identity.includes(field);
      let value = spec.readonly && source === input ? undefined : valueIn(source, field);
      // An upsert that matches on other fields must not change the key of what it finds.
      let target = operation === 'upsert' && spec.key && !identifies ? onCreate : values;
      if (value === undefined && operation !== 'update' && !identifies) {
        if (field.fixedDefault !== undefined) {
          if (seen) setKey(seen, field.name, spec.fallback?.() ?? false);
          // An upsert has these in its text, once for all rows.
          if (operation === 'create')
            setKey(values, field.stored, field.label ? labelFor(field, field.fixedDefault) : field.fixedDefault);
          continue;
        }
        value = spec.fallback?.();
        target = onCreate;
      }
      if (value === undefined || value === null) {
        if (identifies) this.report(field, 'is required, since it identifies the entity');
        else if (value === null && !field.required) {
          if (field.label) setKey(labels, field.stored, NO_LABEL);
          else if (operation !== 'create') setKey(target, field.stored, null);
        } else if (value === null) this.report(field, 'is required, so it cannot be null');
        else if (field.required && operation !== 'update') this.report(field, 'is required');
      } else {
        let stored = this.convert(field, value);
        if (stored !== undefined && spec.checks.length) {
          const checked = this.validate(field, value);
          if (checked !== value) stored = this.convert(field, (value = checked));
        }
        if (stored !== undefined)
          setKey(field.label ? labels : target, field.stored, field.label ? labelFor(field, stored) : stored);
      }
      if (seen && value !== undefined) setKey(seen, field.name, value);
    }
    if (seen) this.validateWhole(seen, firstIssue);
  }

  private report(field: ModelField, message: string): void {
    this.issues.add(this.prefix + field.name, message);
  }

  private convert(field: ModelField, value: unknown): unknown {
    if (value === null || value === undefined) return this.report(field, `got ${value} from its validator`);
    try {
      return field.spec.storage.write(value);
    } catch (error) {
      return this.issues.addError(this.prefix + field.name, error);
    }
  }

  private validate(field: ModelField, value: unknown): unknown {
    const problems: Problem[] = [];
    for (const check of field.spec.checks) if (!problems.length) value = check(value, problems);
    for (const { path, message } of problems)
      this.report(field, path.length ? `at ${path.join('.')}: ${message}` : message);
    return value;
  }

  private validateWhole(values: Data, firstIssue: number): void {
    const failed = new Set(this.issues.list.slice(firstIssue).map((issue) => issue.field));
    const problems: Problem[] = [];
    for (const check of this.definition.checks) check(values, problems, this.operation);
    for (const { path, message } of problems) {
      const field = path.length ? this.prefix + path[0] : this.prefix.slice(0, -1);
      // A rule that met a value of the wrong type has nothing to add.
      if (path.length ? !failed.has(field) : !failed.size) this.issues.add(field, message);
    }
  }

  /** A copy of the writable fields, as the hooks leave it. Hooks are typed, so a value of the wrong type skips them. */
  private runHooks(input: Data): Data | undefined {
    let values: Data = {};
    for (const field of this.definition.fieldList) {
      const value = field.spec.readonly ? undefined : valueIn(input, field);
      if (value === undefined) continue;
      try {
        if (value !== null) field.spec.storage.write(value);
        else if (field.required) return undefined;
      } catch {
        return undefined;
      }
      setKey(values, field.name, value);
    }
    for (const hook of this.hooks) {
      const result = hook(values, this.operation) ?? values;
      if (!isRecord(result)) {
        fail(
          'INVALID_MODEL',
          `The beforeWrite hook of ${this.definition.name} must return the values or nothing, and cannot be async.`,
        );
      }
      values = result;
    }
    return values;
  }
}
