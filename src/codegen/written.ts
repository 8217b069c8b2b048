import { method, type Code } from './code.js';
import type { Module } from './module.js';
import { fits, type StaticType, type Wanted } from './static-types.js';

/** An expression as source, in each form that the builder takes. Use only one of them. */
export interface Written {
  /** An `Expr`, which suits every place. */
  readonly code: Code;
  readonly type: StaticType;
  /** A plain number, string or boolean, which the builder makes a parameter. */
  readonly plain?: Code | undefined;
  /** A pattern, or an array or object of expressions, without the call that makes it an `Expr`. */
  readonly bare?: Code | undefined;
  readonly isPattern?: boolean | undefined;
  /** Its form inside `literal(…)`, and how many arrays and objects deep that is. */
  readonly inline?: { readonly code: Code; readonly depth: number } | undefined;
}

/** An expression whose `code` is `name(inner)`. The function is imported only if that form is the one used. */
export function wrapped(forms: Omit<Written, 'code'>, name: string, inner: Code, module: Module): Written {
  return {
    ...forms,
    get code() {
      return module.call(name, [inner]);
    },
  };
}

export function erased({ code }: Written): Written {
  return { code: method(code, 'typed'), type: 'unknown' };
}

/** The expression, without its type if the place would refuse that. */
export function fitted(written: Written, ...wanted: Wanted[]): Written {
  return fits(written.type, wanted) ? written : erased(written);
}

/** For an argument whose type has been fitted. */
export const asOperand = (written: Written): Code => written.plain ?? written.code;

/** For an argument that can be anything. */
export const asValue = (written: Written): Code => written.plain ?? written.bare ?? written.code;

export function asCondition(written: Written): Code {
  if (written.isPattern) return written.bare!;
  return asOperand(written.type === 'null' ? written : fitted(written, 'boolean'));
}
