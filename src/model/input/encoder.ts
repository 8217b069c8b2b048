import { isRecord } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { setKey } from '../../values/parameter.js';
import { runChecks, type Problem } from '../../values/validator.js';
import type { Definition } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';
import type { Operation } from '../definition/types.js';
import type { Issues } from './issues.js';

export type Data = Record<string, unknown>;

/** What stands for a label field's value when it sets no label. */
export const NO_LABEL = '';

export const IMMUTABLE = 'is immutable, so only a new entity can be given it';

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
   * @param identity The fields that the write matches by.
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
    this.write(input, { values, onCreate: values, labels: values });
    return values;
  }

  split(input: unknown): Parts {
    const parts = { values: {}, onCreate: {}, labels: {} };
    this.write(input, parts);
    return parts;
  }

  private write(input: unknown, parts: Parts): void {
    const { definition, issues } = this;
    if (!isRecord(input)) return issues.add(this.prefix.slice(0, -1), 'must be an object of field values');
    const firstIssue = issues.list.length;
    const hooked = this.hooks.length ? this.runHooks(input) : undefined;
    const seen: Data | undefined = definition.checks.length ? {} : undefined;
    for (const field of definition.fieldList) {
      if (field.spec.timestamp) continue;
      const value = this.writeField(field, hooked ? valueIn(hooked, field) : this.given(input, field), parts);
      if (seen && value !== undefined) setKey(seen, field.name, value);
    }
    if (seen) this.validateWhole(seen, firstIssue);
  }

  private given(input: Data, field: ModelField): unknown {
    return field.spec.readonly && !this.identity.includes(field) ? undefined : valueIn(input, field);
  }

  /** Gives the value as the model's validators should see it. */
  private writeField(field: ModelField, value: unknown, parts: Parts): unknown {
    const { operation } = this;
    const isFixed = field.spec.immutable && !this.identity.includes(field);
    if (isFixed && operation === 'update' && value !== undefined) return this.report(field, IMMUTABLE);
    if (value !== undefined && value !== null) {
      // An upsert that matches by other fields must not change the key of what it finds.
      const onlyNew = operation === 'upsert' && (isFixed || (field.spec.key && !this.identity.includes(field)));
      return this.store(field, value, field.label ? parts.labels : onlyNew ? parts.onCreate : parts.values);
    }
    if (this.identity.includes(field)) return this.report(field, 'is required, since it identifies the entity');
    if (value === undefined) return operation === 'update' ? undefined : this.writeDefault(field, parts);
    if (field.required) this.report(field, 'is required, so it cannot be null');
    else if (field.label) setKey(parts.labels, field.stored, NO_LABEL);
    else if (operation !== 'create' && !isFixed) setKey(parts.values, field.stored, null);
    return null;
  }

  private writeDefault(field: ModelField, parts: Parts): unknown {
    const { fixedDefault, spec } = field;
    if (fixedDefault === undefined) {
      const value = spec.fallback?.() ?? undefined;
      if (value !== undefined) return this.store(field, value, parts.onCreate);
      return field.required ? this.report(field, 'is required') : undefined;
    }
    // An upsert has these in its text, once for all rows.
    if (this.operation === 'create') {
      setKey(parts.values, field.stored, field.label ? labelFor(field, fixedDefault) : fixedDefault);
    }
    return spec.fallback ? this.validate(field, spec.fallback()) : fixedDefault;
  }

  private store(field: ModelField, given: unknown, target: Data): unknown {
    let stored = this.convert(field, given);
    const value = stored !== undefined && field.spec.checks.length ? this.validate(field, given) : given;
    if (value !== given) stored = this.convert(field, value);
    if (stored !== undefined) setKey(target, field.stored, field.label ? labelFor(field, stored) : stored);
    return value;
  }

  private report(field: ModelField, message: string, cause?: unknown): void {
    this.issues.add(this.prefix + field.name, message, cause);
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
    const { output, problems } = runChecks(field.spec.checks, value);
    for (const { path, message, cause } of problems)
      this.report(field, path.length ? `at ${path.join('.')}: ${message}` : message, cause);
    return output;
  }

  private validateWhole(values: Data, firstIssue: number): void {
    const failed = new Set(this.issues.list.slice(firstIssue).map((issue) => issue.field));
    const problems: Problem[] = [];
    for (const check of this.definition.checks) check(values, problems, this.operation);
    for (const { path, message, cause } of problems) {
      const field = path.length ? this.prefix + path[0] : this.prefix.slice(0, -1);
      // A rule that met a value of the wrong type has nothing to add.
      if (path.length ? !failed.has(field) : !failed.size) this.issues.add(field, message, cause);
    }
  }

  /** A copy of the writable fields, as the hooks leave it. Hooks are typed, so a value of the wrong type skips them. */
  private runHooks(input: Data): Data | undefined {
    let values: Data = {};
    for (const field of this.definition.fieldList) {
      const value = this.given(input, field);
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
